import type { Batch, LogRecord } from "../record/record.ts";

/** An entry that has not ended after this many lines is taken as it is. */
const MOST_LINES = 1000;

/** Gathers the lines of entries that end with a delimiter. It holds them until then, since the first gets the fields. */
export class EntryJoiner {
  /** The whole text of each entry, by its first line. Its other lines have `block` set. */
  readonly texts: WeakMap<LogRecord, string> = new WeakMap();
  readonly #delimiter: string;
  #held: Batch = [];
  #lines: Batch = [];
  #text = "";

  constructor(delimiter: string) {
    this.#delimiter = delimiter.replaceAll("\r\n", "\n");
  }

  /** The records of all entries that are now complete. */
  push(batch: Batch): Batch {
    const ready: Batch = [];
    for (const record of batch) {
      if (this.#lines.length === 0 && (record.kind !== undefined || record.text === "" && record.raw === undefined)) {
        ready.push(record);
        continue;
      }
      this.#held.push(record);
      if (record.kind === undefined && this.#ends(record) || this.#held.length >= MOST_LINES) ready.push(...this.end());
    }
    return ready;
  }

  /** Ends the entry that is open. */
  end(): Batch {
    const [held, lines] = [this.#held, this.#lines];
    if (lines.length > 0) this.texts.set(lines[0], this.#text.replace(/\n+$/, ""));
    if (lines.length > 1) { for (const line of lines) line.block = lines[0].n; }
    [this.#held, this.#lines, this.#text] = [[], [], ""];
    return held;
  }

  #ends(record: LogRecord): boolean {
    const delimiter = this.#delimiter;
    const from = Math.max(0, this.#text.length - delimiter.length);
    this.#lines.push(record);
    this.#text += `${record.text}\n`;
    const at = this.#text.lastIndexOf(delimiter);
    // A control character, such as the record separator, shows only in `raw`.
    if (at < from) return record.raw?.includes(delimiter) ?? false;
    this.#text = this.#text.slice(0, at) + this.#text.slice(at + delimiter.length);
    return true;
  }
}
