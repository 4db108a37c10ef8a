import { metaRecord, metaTopic } from "../../record/meta.ts";
import type { Batch, JsonObject, LogRecord } from "../../record/record.ts";
import { PartialSettler } from "../../record/settle_partials.ts";
import { OwnStyles } from "../../input/own_styles.ts";
import { escapeText, metaMarkup, noteMarkup, PAGE_END } from "../../record/page/markup.ts";
import { PAGE_ASSETS } from "./page_assets.ts";
import { pageHead } from "./page_head.ts";
import { RowEncoder } from "../../record/page/row_encoder.ts";

/** How a page is written. */
export interface PageOptions {
  /** The title, or a function that makes it from the first line. It overrules a title in a `meta` record. */
  readonly title?: string | ((first: LogRecord | undefined) => string);
  /** The title where nothing else gives one. */
  readonly defaultTitle?: string;
  /** Topics of a `meta` record that overrule those in the stream, such as `table` and `theme`. */
  readonly meta?: JsonObject;
  /** Gives further keys for a line, and is told of each `meta` record that is written. */
  readonly decorate?: (record: LogRecord) => JsonObject | undefined;
  /** Goes on with a page that exists, from where `findResume` says: no head is written. */
  readonly continues?: boolean;
}

/** The script draws a chunk at a time, and this many lines take it a frame or two. */
const CHUNK_ROWS = 128;
const CHUNK_CHARACTERS = 24_000;

/**
 * Turns records into a page, a piece for each batch. The pieces so far are always a page that opens.
 * Records must be classified already.
 */
export class PageWriter {
  readonly #options: PageOptions;
  readonly #settler = new PartialSettler();
  readonly #ownStyles = new OwnStyles();
  readonly #encoder = new RowEncoder();
  readonly #writtenMeta = new Set<string>();
  #hasBegun = false;
  #title: string | undefined;
  #html = "";
  /** The lines that wait for their comment. */
  #lines: string[] = [];
  /** How full the open chunk is. With no rows, none is open. */
  #rows = 0;
  #characters = 0;

  constructor(options: PageOptions = {}) {
    this.#options = options;
  }

  /** The lines that have no end yet, and so are not written. */
  get openLines(): LogRecord[] {
    return this.#settler.open;
  }

  /** The head alone, with the title that these first records give it. They are still to be pushed. */
  begin(batch: Batch): string {
    if (!this.#hasBegun) this.#begin(batch);
    return this.#write([]);
  }

  /** The HTML for these records. An empty batch gives the head, if that is not out yet. */
  push(batch: Batch): string {
    const settled = this.#settler.push(batch);
    if (!this.#hasBegun) this.#begin(batch);
    return this.#write(settled);
  }

  /** The HTML that finishes the page. */
  end(): string {
    if (!this.#hasBegun) this.#begin([]);
    return this.#write(this.#settler.end()) + (this.#rows > 0 ? "</pre>" : "") + PAGE_END;
  }

  #begin(batch: Batch): void {
    this.#hasBegun = true;
    const { title, defaultTitle = "Log", continues, meta } = this.#options;
    this.#title = typeof title === "function"
      ? title(batch.find((record) => record.kind !== "meta"))
      : title ?? batch.map(titleIn).find((found) => found !== undefined);
    if (!continues) this.#html = pageHead(this.#title ?? defaultTitle, PAGE_ASSETS);
    if (meta !== undefined && Object.keys(meta).length > 0) this.#writeMeta(meta);
  }

  #write(batch: Batch): string {
    for (const record of batch) {
      if (record.kind === "meta") this.#addMeta(record);
      else if (record.kind !== "tail") this.#addLine(record);
    }
    this.#flush();
    const html = this.#html;
    this.#html = "";
    return html;
  }

  #addMeta(record: LogRecord): void {
    if (typeof record.data !== "object" || record.data === null) return;
    const topics: Record<string, unknown> = { ...record.data };
    for (const topic in this.#options.meta) delete topics[topic];
    if (titleIn(record) !== undefined) {
      const { title, ...others } = topics.page as JsonObject ?? {};
      const isSettled = this.#title !== undefined || this.#options.continues;
      if (isSettled) topics.page = Object.keys(others).length > 0 ? others : undefined;
      else this.#title = title as string;
    }
    this.#writeMeta(topics);
  }

  #writeMeta(topics: JsonObject): void {
    this.#options.decorate?.(metaRecord(topics));
    const markup = metaMarkup(topics);
    if (markup === metaMarkup({}) || this.#writtenMeta.has(markup)) return;
    this.#writtenMeta.add(markup);
    this.#closeChunk();
    this.#html += markup;
  }

  #addLine(record: LogRecord): void {
    if (this.#rows >= CHUNK_ROWS || this.#characters >= CHUNK_CHARACTERS || record.notes) this.#closeChunk();
    if (this.#rows++ === 0) {
      for (const note of record.notes ?? []) this.#html += noteMarkup(note, 0, record.n);
      this.#html += "<pre>";
    }
    this.#characters += record.text.length;
    // A record from a program has not been through the reader, and a line end in it would shift every later row.
    this.#lines.push(record.text.includes("\n") ? record.text.replaceAll("\n", " ") : record.text);
    this.#encoder.add(record, this.#ownStyles.of(record), this.#options.decorate?.(record));
  }

  #flush(): void {
    if (this.#lines.length === 0) return;
    this.#html += `${this.#encoder.take()}${escapeText(this.#lines.join("\n")).replaceAll("\r", " ")}\n`;
    this.#lines = [];
  }

  #closeChunk(): void {
    if (this.#rows === 0) return;
    this.#flush();
    this.#html += "</pre>";
    this.#rows = this.#characters = 0;
    this.#encoder.reset();
  }
}

function titleIn(record: LogRecord): string | undefined {
  const title = (metaTopic(record, "page") as JsonObject | null | undefined)?.title;
  return typeof title === "string" ? title : undefined;
}
