import { syslogFields } from "../../../lib/classify/stamps/find_stamp.ts";
import { tslogStamp } from "../../../lib/base/time/wall_time.ts";
import { type Getter, Values } from "../../../lib/classify/fields/values.ts";
import { type Column, Table } from "../../../lib/output/page/table.ts";
import type { LogRecord } from "../../../lib/record/record.ts";
import { type Child, element } from "../element.ts";
import type { Log } from "../log/page_log.ts";
import type { PageMeta } from "../log/page_meta.ts";
import type { Looks } from "./looks.ts";
import type { TextPainter } from "./text_painter.ts";

/** Widths are found from the first rows of this many chunks, spread over the log. */
const SAMPLED_CHUNKS = 12;
const SETTLED_ROWS = 500;
const MOST_WIDTH = 36;
const LEAST_MESSAGE_WIDTH = 30;

/** Rows are drawn in any order, so these values come from the log's index and not from counting. */
class RowValues extends Values {
  line = 0;
  elapsed = NaN;

  override getter(name: string): Getter {
    if (this.fieldNamed(name) !== undefined) return super.getter(name);
    if (name === "line") return ({ fields }) => fields?.line ?? this.line;
    if (name === "elapsed") return () => Number.isNaN(this.elapsed) ? undefined : Number(this.elapsed.toFixed(6));
    if (name === "time") return ({ time }) => time && tslogStamp(time).replace(/\.0{6}$|(?<=\.\d{3})000$/, "");
    return super.getter(name);
  }
}

/** Lays lines out in columns. Every row has the same widths, so that any stretch of the log can be drawn alone. */
export class TablePainter {
  readonly #log: Log;
  readonly #looks: Looks;
  readonly #text: TextPainter;
  readonly #values: RowValues;
  readonly #table: Table;

  constructor(log: Log, meta: PageMeta, looks: Looks, text: TextPainter) {
    this.#log = log;
    this.#looks = looks;
    this.#text = text;
    this.#values = new RowValues(meta.fields);
    this.#table = new Table(meta.table, meta.fields, this.#values);
    this.#fit();
    // The widths of a live log settle with its first chunks.
    log.grew.listen((from) => from < SETTLED_ROWS && this.#fit());
  }

  #fit(): void {
    const log = this.#log;
    const widths = this.#measure();
    const { columns, message, below } = this.#table;
    const widest = below ? columns.at(-1) : message;
    const tracks = columns.map((column, at) =>
      column === widest && column.width === undefined ? `minmax(${widths[at]}ch,1fr)` : `${widths[at]}ch`
    );
    log.root.style.setProperty("--tracks", tracks.join(" "));
    log.root.style.setProperty("--table-width", `${widths.reduce((sum, width) => sum + width + 2, 0)}ch`);
    log.root.classList.add(below ? "stacked" : "table");
  }

  /** The row of headers. */
  header(): HTMLElement {
    return element("span", "cells", ...this.#table.columns.map((column) => cellOf(column, "", column.header)));
  }

  /** The look that the table gives a whole row, if any. */
  lookOf(row: number): string | undefined {
    const record = this.#record(row);
    const css = this.#table.fits(record) ? this.#table.styleOf(record) : undefined;
    return css && this.#looks.user(css);
  }

  /** Undefined for a line that does not fit the fields. */
  cells(row: number, look: string, after: readonly Child[]): HTMLElement | undefined {
    const table = this.#table;
    const record = this.#record(row);
    if (!table.fits(record)) return undefined;
    const isPlain = table.styleOf(record) === undefined;
    const cells = [...table.columns, ...table.below ? [table.below] : []].map((column) => {
      const { text, style } = table.cell(column, record);
      const cell = cellOf(column, `${column === table.below ? "below" : ""} ${style ? this.#looks.user(style) : ""}`);
      return this.#text.cell(cell, row, text, column === table.message && isPlain && !style);
    });
    cells.at(-1)!.append(...after.filter((child) => child !== false && child !== undefined));
    return element("span", `cells ${look}`, ...cells);
  }

  #record(row: number): LogRecord {
    const record = this.#log.record(row);
    // The writer leaves out the fields that can be read from the text.
    record.fields ??= syslogFields(record.text);
    this.#values.line = this.#log.numbers[row];
    this.#values.elapsed = this.#log.times[row];
    return record;
  }

  #measure(): number[] {
    const { chunks } = this.#log;
    const { columns, message } = this.#table;
    const widths = columns.map((column) => column.header.length);
    const step = Math.max(1, (chunks.length - 1) / SAMPLED_CHUNKS);
    for (let at = 0; Math.round(at) < chunks.length; at += step) {
      const { start, end } = chunks[Math.round(at)];
      for (let row = start; row < end; row++) {
        const record = this.#record(row);
        if (!this.#table.fits(record)) continue;
        columns.forEach((column, at) =>
          widths[at] = Math.max(widths[at], this.#table.cell(column, record).text.length)
        );
      }
    }
    return columns.map((column, at) =>
      column.width ?? Math.min(widths[at], column === message ? LEAST_MESSAGE_WIDTH : MOST_WIDTH)
    );
  }
}

function cellOf(column: Column, look: string, text?: string): HTMLElement {
  return element("span", `cell ${column.align ?? ""} ${look}`, text);
}
