import { concat } from "../../base/bytes/concat.ts";
import { formatRecords } from "../../record/ndjson/format_record.ts";
import { rawBytes } from "../../record/raw_bytes.ts";
import type { Batch, LogRecord } from "../../record/record.ts";

const ERASE_LINE = "\r\x1b[K";
const encoder = new TextEncoder();

/** Writes each line in the form in which it was read: a record as a record, and text as its bytes. */
export class SameFormWriter {
  readonly #records = new WeakSet<LogRecord>();
  /** Partials are copied on their way, so they and the lines that they become are told by their run. */
  readonly #partialRuns = new Set<string | undefined>();
  /** What the last line needs before another follows it. */
  #opening = "";
  #isLineOpen = false;

  /** Give it to the reader. */
  readonly sawRecord = (record: LogRecord): void => {
    this.#records.add(record);
    if (record.kind === "partial") this.#partialRuns.add(record.run);
  };

  /** Keeps the next log's first line from joining an unfinished one. */
  beginLog(): void {
    if (this.#isLineOpen) this.#opening = "\n";
  }

  /** A partial of text is drawn, and then drawn over. Ask the reader for those only if the output is a terminal. */
  write(batch: Batch): Uint8Array {
    const parts: Uint8Array[] = [];
    for (let from = 0, to = 1; from < batch.length; from = to++) {
      const first = batch[from];
      parts.push(encoder.encode(this.#opening));
      this.#opening = "";
      if (this.#isRecord(first)) {
        while (to < batch.length && this.#isRecord(batch[to])) to++;
        parts.push(encoder.encode(formatRecords(batch.slice(from, to))));
        this.#isLineOpen = false;
      } else if (first.kind === "partial") {
        parts.push(encoder.encode(first.text));
        this.#opening = ERASE_LINE;
      } else {
        while (to < batch.length && !this.#isRecord(batch[to]) && batch[to].kind !== "partial") to++;
        const bytes = rawBytes(batch.slice(from, to));
        parts.push(bytes);
        if (bytes.length > 0) this.#isLineOpen = !/[\r\n]/.test(String.fromCharCode(bytes.at(-1)!));
      }
    }
    return concat(parts);
  }

  #isRecord(record: LogRecord): boolean {
    return this.#records.has(record) || this.#partialRuns.has(record.run);
  }
}
