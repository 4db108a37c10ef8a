import type { CellCallback } from "../../output/page/cell.ts";
import { cellChanger } from "../../output/page/cell_changer.ts";
import { PageWriter } from "../../output/page/page_writer.ts";
import type { LogRecord } from "../../record/record.ts";

/** How `renderPage` lays a page out. */
export interface RenderPageOptions {
  readonly title?: string;
  /** Shows these keys and fields as a table, as `--columns`. */
  readonly columns?: readonly string[];
  /** Changes the text or style of any cell of a table. */
  readonly cell?: CellCallback;
}

/**
 * Makes the page that `l2h-tohtml` does, a piece of HTML for each batch. The pieces so far are always a page that opens.
 *
 * @example A page of two lines
 * ```ts
 * import assert from "node:assert/strict";
 * import { renderPage } from "l2h";
 *
 * const lines = [{ n: 1, text: "self-test" }, { n: 2, text: "fan 2 stands still", level: "error" as const }];
 * let html = "";
 * for await (const piece of renderPage([lines], { title: "Rack 4" })) html += piece;
 * assert.match(html, /<title>Rack 4<\/title>[^]*fan 2 stands still/);
 * ```
 */
export async function* renderPage(
  batches: AsyncIterable<LogRecord[]> | Iterable<LogRecord[]>,
  { title, columns, cell }: RenderPageOptions = {},
): AsyncGenerator<string> {
  const meta = columns === undefined ? {} : { table: { columns } };
  const writer = new PageWriter({ title, meta, decorate: cell && cellChanger(cell) });
  for await (const batch of batches) yield writer.push(batch);
  yield writer.end();
}
