import { formatRecord } from "../../record/ndjson/format_record.ts";
import type { LogRecord } from "../../record/record.ts";

const [TAB, LF, QUOTE, ZERO, BACKSLASH, LETTER_T] = [0x09, 0x0a, 0x22, 0x30, 0x5c, 0x74];
const MOST_DIGITS = 16;
/** UTF-8 for one unit of a string. */
const LONGEST_UNIT = 3;
const PIECE_UNITS = 1 << 13;
const EMPTY_NOISE = ',"text":"","raw64":""';

const utf8 = new TextEncoder();

/** Whether `line` differs from `first` in nothing but its number and text, of the keys that a capture sets. */
function isAlike(first: LogRecord, line: LogRecord): boolean {
  return line.time === first.time && line.t === first.t && line.src === first.src && line.eol === first.eol &&
    line.kind === undefined && line.dur === undefined && line.raw === undefined && line.raw64 === undefined;
}

/**
 * `formatRecords` for what a capture has just made, as bytes. A fast path: the lines of one read share all but their
 * number and text, so the rest is formatted once and copied. That halves the time for a large input.
 */
export class RecordEncoder {
  #bytes = new Uint8Array(1 << 16);
  #spare = new Uint8Array(1 << 16);
  #texts = new Uint8Array(1 << 16);
  #length = 0;

  /** The result is overwritten by the call after the next, which suits a `Sink`. */
  encode(records: readonly LogRecord[]): Uint8Array {
    [this.#bytes, this.#spare, this.#length] = [this.#spare, this.#bytes, 0];
    let unwritten = "";
    for (let from = 0, to = 0; from < records.length; from = to) {
      while (to < records.length && isAlike(records[from], records[to])) to++;
      // A template does not pay for a few lines.
      if (to - from < 4) {
        for (to = Math.max(to, from + 1); from < to; from++) {
          const record = records[from];
          if (record.raw !== undefined && record.raw.length > PIECE_UNITS) {
            unwritten = this.#addRaw(unwritten, record, record.raw);
          } else if (record.raw64 !== undefined && record.raw === undefined) {
            unwritten = this.#addNoise(unwritten, record, record.raw64);
          } else unwritten += formatRecord(record) + "\n";
        }
        continue;
      }
      this.#addText(unwritten);
      unwritten = "";
      this.#addAlike(records.slice(from, to));
    }
    this.#addText(unwritten);
    return this.#bytes.subarray(0, this.#length);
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

  #addAlike(lines: readonly LogRecord[]): void {
    const template = formatRecord({ ...lines[0], n: -1, text: "" }) + "\n";
    const [head, middle, tail] = /^(.*?"n":)-1(.*?"text":")(.*)/s.exec(template)!.slice(1).map((s) => utf8.encode(s));
    // The padding lets the last line end be read as part of a word.
    const joined = [...lines.map((line) => line.text), "   "].join("\n");
    if (this.#texts.length < LONGEST_UNIT * joined.length) this.#texts = new Uint8Array(LONGEST_UNIT * joined.length);
    const { written } = utf8.encodeInto(joined, this.#texts);
    this.#reserve(lines.length * (head.length + MOST_DIGITS + middle.length + tail.length) + 2 * written);
    this.#length = putLines(this.#bytes, this.#length, lines, this.#texts, [head, middle, tail]);
  }
}

/** Whether one of the four bytes of `word` is a control character, a quote or a backslash. */
function needsCare(word: number): boolean {
  const quotes = word ^ 0x22222222;
  const backslashes = word ^ 0x5c5c5c5c;
  // Subtracting sets the top bit of a byte that was smaller, and the mask leaves out those that had it before.
  return ((word - 0x20202020 | quotes - 0x01010101 | backslashes - 0x01010101) & ~word & 0x80808080) !== 0;
}

/** Writes lines at `at`, and gives the place after them. `texts` holds their texts, each ended by LF. */
function putLines(
  bytes: Uint8Array,
  at: number,
  lines: readonly LogRecord[],
  texts: Uint8Array,
  [head, middle, tail]: readonly Uint8Array[],
): number {
  const source = new DataView(texts.buffer);
  const target = new DataView(bytes.buffer);
  for (let index = 0, read = 0; index < lines.length; index++) {
    bytes.set(head, at);
    at = putNumber(bytes, at + head.length, lines[index].n);
    bytes.set(middle, at);
    at += middle.length;
    while (true) {
      for (let word; !needsCare(word = source.getInt32(read, true)); read += 4, at += 4) {
        target.setInt32(at, word, true);
      }
      const byte = texts[read++];
      if (byte === LF) break;
      // A text has no control character but tab.
      if (byte === QUOTE || byte === BACKSLASH || byte === TAB) bytes[at++] = BACKSLASH;
      bytes[at++] = byte === TAB ? LETTER_T : byte;
    }
    for (let place = 0; place < tail.length; place++) bytes[at++] = tail[place];
  }
  return at;
}

/** For each unit that was met: its bytes in a JSON string, the first lowest, and their number in the top byte. */
const spellings = new Int32Array(0x10000);

/** 0 for a unit that is half a character, or that JSON spells at length. */
function spellingOf(unit: number): number {
  if (unit === QUOTE || unit === BACKSLASH || unit === TAB) {
    return 2 << 24 | (unit === TAB ? LETTER_T : unit) << 8 | BACKSLASH;
  }
  if (unit < 0x20 || unit >= 0xd800 && unit <= 0xdfff) return 0;
  if (unit < 0x80) return 1 << 24 | unit;
  if (unit < 0x800) return 2 << 24 | 0x80c0 | (unit & 0x3f) << 8 | unit >> 6;
  return 3 << 24 | 0x8080e0 | (unit & 0x3f) << 16 | (unit >> 6 & 0x3f) << 8 | unit >> 12;
}

/** Writes the inside of a JSON string at `at`, and gives the place after it; -1 if a unit has no short spelling. */
function putText(target: DataView, at: number, text: string): number {
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    const spelling = spellings[unit] ||= spellingOf(unit);
    if (spelling === 0) return -1;
    target.setInt32(at, spelling, true);
    at += spelling >> 24;
  }
  return at;
}

/** Writes a whole number at `at`, and gives the place after it. */
function putNumber(bytes: Uint8Array, at: number, number: number): number {
  let end = at + 1;
  for (let power = 10; power <= number; power *= 10) end++;
  for (let place = end - 1; place >= at; place--) {
    const rest = number < 2 ** 31 ? number / 10 | 0 : Math.floor(number / 10);
    bytes[place] = ZERO + (number - 10 * rest);
    number = rest;
  }
  return end;
}
