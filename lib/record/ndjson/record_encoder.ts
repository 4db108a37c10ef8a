import type { LogRecord } from "../record.ts";
import { formatRecord, formatRecords } from "./format_record.ts";
import { putText } from "./put_text.ts";
import { encodeByKernel } from "./records_kernel.ts";

/** UTF-8 for one unit of a string. */
const LONGEST_UNIT = 3;
const PIECE_UNITS = 1 << 13;
const EMPTY_NOISE = ',"text":"","raw64":""';
/** The kernel does not pay for fewer records. */
const LEAST_FOR_KERNEL = 16;

const utf8 = new TextEncoder();

function hasLongRaw({ raw }: LogRecord): boolean {
  return raw !== undefined && raw.length > PIECE_UNITS;
}

function isNoise({ raw, raw64 }: LogRecord): boolean {
  return raw64 !== undefined && raw === undefined;
}

/** `formatRecords` as bytes, in half the time for a large input. */
export class RecordEncoder {
  #bytes = new Uint8Array(1 << 16);
  #spare = new Uint8Array(1 << 16);
  #length = 0;

  /** The result is overwritten by the call after the next, which suits a `Sink`. */
  encode(records: readonly LogRecord[]): Uint8Array {
    [this.#bytes, this.#spare, this.#length] = [this.#spare, this.#bytes, 0];
    let unwritten = "";
    for (let from = 0, to = 0; from < records.length; from = ++to) {
      while (to < records.length && !hasLongRaw(records[to]) && !isNoise(records[to])) to++;
      if (to > from) unwritten = this.#addOrdinary(unwritten, records.slice(from, to));
      if (to === records.length) break;
      const odd = records[to];
      unwritten = isNoise(odd) ? this.#addNoise(unwritten, odd, odd.raw64!) : this.#addRaw(unwritten, odd, odd.raw!);
    }
    this.#addText(unwritten);
    return this.#bytes.subarray(0, this.#length);
  }

  /** Adds `before` and the records, and gives back the end of them that is still to be written. */
  #addOrdinary(before: string, records: readonly LogRecord[]): string {
    const bytes = records.length < LEAST_FOR_KERNEL ? undefined : encodeByKernel(records);
    if (bytes === undefined) return before + formatRecords(records);
    this.#addText(before);
    this.#reserve(bytes.length);
    this.#bytes.set(bytes, this.#length);
    this.#length += bytes.length;
    return "";
  }

  #reserve(count: number): void {
    if (this.#length + count <= this.#bytes.length) return;
    const larger = new Uint8Array(Math.ceil(1.5 * (this.#length + count)));
    larger.set(this.#bytes.subarray(0, this.#length));
    this.#bytes = larger;
  }

  #addText(text: string): void {
    // Room for the worst case would be megabytes too much for a long line, which is mostly ASCII.
    while (text !== "") {
      this.#reserve(text.length + LONGEST_UNIT);
      const { read, written } = utf8.encodeInto(text, this.#bytes.subarray(this.#length));
      this.#length += written;
      text = text.slice(read);
    }
  }

  /**
   * Adds `before`, and a record up to the end of its long `raw`; the rest of it is given back. A line of NULs is six times
   * as long in JSON, and strings of that size are freed late, so it goes in pieces.
   */
  #addRaw(before: string, record: LogRecord, raw: string): string {
    const [head, tail] = formatRecord({ ...record, raw: "" }).split(',"raw":"');
    this.#addText(`${before}${head},"raw":"`);
    for (let at = 0, end = 0; at < raw.length; at = end) {
      end = at + PIECE_UNITS;
      if ((raw.codePointAt(end - 1) ?? 0) > 0xffff) end++;
      this.#addText(JSON.stringify(raw.slice(at, end)).slice(1, -1));
    }
    return tail + "\n";
  }

  /** The same for a line that is not UTF-8. Its text goes in alone, as it would make the whole string one of wide units. */
  #addNoise(before: string, record: LogRecord, raw64: string): string {
    const { text } = record;
    // A copy of the record would take as long as its text does.
    record.text = record.raw64 = "";
    const json = formatRecord(record);
    record.text = text;
    record.raw64 = raw64;
    const place = json.indexOf(EMPTY_NOISE);
    if (place < 0 || text.length > PIECE_UNITS) return `${before}${formatRecord(record)}\n`;
    this.#addText(`${before}${json.slice(0, place)},"text":"`);
    this.#reserve(LONGEST_UNIT * text.length + 1);
    const end = putText(new DataView(this.#bytes.buffer), this.#length, text);
    if (end < 0) this.#addText(JSON.stringify(text).slice(1, -1));
    else this.#length = end;
    return `","raw64":"${raw64}"${json.slice(place + EMPTY_NOISE.length)}\n`;
  }
}
