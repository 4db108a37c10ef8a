import { type Batch, createRecord, type LogRecord } from "../../record/record.ts";
import { renderText } from "../../record/terminal/screen_line.ts";
import { SpeltLineEnds } from "../../record/terminal/spelt_escapes.ts";
import { toBase64 } from "../../base/bytes/base64.ts";
import {
  type Decode,
  decodeMixed,
  decoderFor,
  encodingName,
  isUtf8,
  wholeCharacters,
} from "../../base/bytes/decode.ts";
import { Holds, LineSurvey, SURVEY_SLACK } from "./line_survey.ts";

/** A longer line is split into several records. */
export const MAX_LINE_BYTES = 1 << 20;
/** The limit for a line that holds a record, which may spell each byte of a long line in six, twice. */
const MAX_RECORD_BYTES = 16 * MAX_LINE_BYTES;

const LF = 0x0a;
const CR = 0x0d;
const SPACE = 0x20;

/** What a CR that no LF follows does. `auto` overwrites, unless the input turns out to have no LF at all. */
export type CrMode = "auto" | "overwrite" | "newline";

/** How bytes become lines. */
export interface SplitOptions {
  readonly cr?: CrMode;
  /** An encoding in which ASCII is ASCII. The default is UTF-8, with stray bytes read as Windows-1252. */
  readonly encoding?: string;
  /** Lets a line that begins like a record be longer than others. */
  readonly holdsRecords?: boolean;
  /** Told, once, that a line was too long. */
  readonly warn?: (message: string) => void;
}

/** A line whose `text` is still to be worked out from its characters. */
interface Undrawn {
  readonly line: LogRecord;
  readonly characters: string;
  readonly raw: string | undefined;
}

const RECORD_START = /^\ufeff?\{\s*"l2h"/;

const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });

/**
 * Cuts a stream of bytes into records with `text`, `raw` or `raw64`, and `eol`. Numbering is left to the caller.
 * Where the reads are cut never changes the records.
 */
export class LineSplitter {
  #cr: CrMode;
  readonly #decode: Decode | undefined;
  readonly #holdsRecords: boolean;
  #warn: SplitOptions["warn"];
  #buffer: Uint8Array = new Uint8Array(4096);
  #length = 0;
  readonly #survey = new LineSurvey();
  readonly #speltEnds = new SpeltLineEnds();
  /** In `newline` mode: the other half of a CR LF or LF CR, which ends no second line if it comes next. */
  #partner = -1;
  /** In `newline` mode: how much of the buffer is known to hold no line end. */
  #scanned = 0;

  constructor(options: SplitOptions = {}) {
    this.#cr = options.cr ?? "auto";
    const isNamed = options.encoding !== undefined && encodingName(options.encoding) !== "utf-8";
    this.#decode = isNamed ? decoderFor(options.encoding) : undefined;
    this.#holdsRecords = options.holdsRecords ?? false;
    this.#warn = options.warn;
  }

  /** The number of bytes that wait for their line end. */
  get pendingBytes(): number {
    return this.#length;
  }

  /** The lines that `chunk` completes. The chunk is not kept, so the caller may reuse it. */
  push(chunk: Uint8Array): Batch {
    const lines: Batch = [];
    // Taking no more than fills the limit makes the place of a split independent of the reads.
    for (let at = 0; at < chunk.length;) {
      if (this.#length >= this.#limit()) this.#splitLongLine(lines);
      const piece = chunk.subarray(at, at + this.#limit() - this.#length);
      at += piece.length;
      this.#append(piece);
      if (this.#cr === "newline") this.#takeLinesAtEitherEnd(lines);
      else this.#takeLines(piece, lines);
    }
    return lines;
  }

  /** The unfinished line as it would show now; empty if it shows nothing yet. */
  peek(): string {
    const pending = this.#buffer.subarray(0, this.#length);
    return this.#line(this.#decode ? pending : pending.subarray(0, wholeCharacters(pending)), "").text;
  }

  /** What is left: an unfinished line, a `tail` of bytes that show nothing, or nothing. The splitter can go on. */
  end(): Batch {
    const lines: Batch = [];
    if (this.#cr === "auto") this.#endLinesAtCr(lines);
    if (this.#length === 0) return lines;
    const last = this.#line(this.#buffer.subarray(0, this.#length), "");
    this.#drop(this.#length);
    if (last.text === "") [last.kind, last.eol] = ["tail", undefined];
    lines.push(last);
    return lines;
  }

  #limit(): number {
    if (!this.#holdsRecords || this.#length < MAX_LINE_BYTES) return MAX_LINE_BYTES;
    return RECORD_START.test(utf8.decode(this.#buffer.subarray(0, 16))) ? MAX_RECORD_BYTES : MAX_LINE_BYTES;
  }

  #append(piece: Uint8Array): void {
    const needed = this.#length + piece.length + SURVEY_SLACK;
    if (needed > this.#buffer.length) {
      const larger = new Uint8Array(Math.max(2 * this.#buffer.length, needed));
      larger.set(this.#buffer.subarray(0, this.#length));
      this.#buffer = larger;
    }
    this.#buffer.set(piece, this.#length);
    this.#length += piece.length;
  }

  #drop(count: number): void {
    this.#buffer.copyWithin(0, count, this.#length);
    this.#length -= count;
    this.#scanned = Math.max(0, this.#scanned - count);
  }

  #splitLongLine(lines: Batch): void {
    if (this.#cr === "auto" && this.#endLinesAtCr(lines)) return;
    const cut = wholeCharacters(this.#buffer.subarray(0, this.#length));
    lines.push(this.#line(this.#buffer.subarray(0, cut), ""));
    this.#drop(cut);
    this.#warn?.(`a line is longer than ${MAX_LINE_BYTES >> 20} MiB; it goes on in the next record`);
    this.#warn = undefined;
  }

  /** No LF has come so far, so CR is taken to be this input's line end, if it has one. */
  #endLinesAtCr(lines: Batch): boolean {
    const pending = this.#buffer.subarray(0, this.#length);
    if (pending.every((byte) => byte === CR) || !pending.includes(CR)) return false;
    this.#cr = "newline";
    this.#takeLinesAtEitherEnd(lines);
    return true;
  }

  #takeLinesAtEitherEnd(lines: Batch): void {
    let start = 0;
    for (let at = this.#scanned; at < this.#length; at++) {
      const byte = this.#buffer[at];
      const isPartner = byte === this.#partner;
      this.#partner = -1;
      if (isPartner || byte !== CR && byte !== LF) continue;
      lines.push(this.#line(this.#buffer.subarray(start, at), byte === CR ? "\r" : undefined));
      this.#partner = byte === CR ? LF : CR;
      start = at + 1;
    }
    this.#scanned = this.#length;
    this.#drop(start);
  }

  #takeLines(piece: Uint8Array, lines: Batch): void {
    const lastEnd = piece.lastIndexOf(LF);
    if (lastEnd < 0) return;
    this.#cr = "overwrite";
    const whole = this.#buffer.subarray(0, this.#length - piece.length + lastEnd + 1);
    if (this.#decode === undefined) this.#decodeTogether(whole, lines);
    else {
      for (let at = 0, lf; at < whole.length; at = lf + 1) {
        lines.push(this.#draw(this.#decodeOne(whole, at, lf = whole.indexOf(LF, at))));
      }
    }
    this.#drop(whole.length);
  }

  /**
   * The fast path: one decoding serves all ASCII lines, and each is a slice of the result. The others are read first
   * and blanked, since one of them would make the whole result a string of wide characters, which all work is slower on.
   */
  #decodeTogether(bytes: Uint8Array, lines: Batch): void {
    this.#survey.take(this.#buffer, bytes.length);
    const { lines: surveyed, count } = this.#survey;
    const others: Undrawn[] = [];
    for (let index = 0; index < count; index++) {
      if ((surveyed[index] & Holds.NonAscii) === 0) continue;
      const start = index === 0 ? 0 : (surveyed[index - 1] >> 2) + 1;
      others.push(this.#decodeOne(bytes, start, surveyed[index] >> 2));
      bytes.fill(SPACE, start, surveyed[index] >> 2);
    }
    const all = utf8.decode(bytes);
    for (let index = 0, start = 0, other = 0; index < count; index++) {
      const lf = surveyed[index] >> 2;
      if (surveyed[index] & Holds.NonAscii) {
        lines.push(this.#draw(others[other++]));
      } else {
        let end = lf;
        while (end > start && bytes[end - 1] === CR) end--;
        const line = createRecord(0, all.slice(start, end));
        if (end < lf) line.eol = lf - end === 1 ? "\r\n" : all.slice(end, lf + 1);
        lines.push(
          surveyed[index] & Holds.Controls ? this.#draw({ line, characters: line.text, raw: line.text }) : line,
        );
      }
      start = lf + 1;
    }
  }

  /** The line from `start` to the LF at `lf`. */
  #decodeOne(bytes: Uint8Array, start: number, lf: number): Undrawn {
    let end = lf;
    while (end > start && bytes[end - 1] === CR) end--;
    return this.#decoded(bytes.subarray(start, end), end < lf ? "\r".repeat(lf - end) + "\n" : undefined);
  }

  #line(bytes: Uint8Array, eol: string | undefined): LogRecord {
    return this.#draw(this.#decoded(bytes, eol));
  }

  #decoded(bytes: Uint8Array, eol: string | undefined): Undrawn {
    const line = createRecord(0, "");
    line.eol = eol;
    const raw = isUtf8(bytes) ? utf8.decode(bytes) : undefined;
    if (raw === undefined) line.raw64 = toBase64(bytes);
    return { line, characters: this.#decode?.(bytes) ?? raw ?? decodeMixed(bytes), raw };
  }

  /** Call it for the lines in their order. */
  #draw({ line, characters, raw }: Undrawn): LogRecord {
    line.text = renderText(this.#speltEnds.settle(characters, line.eol !== ""));
    if (raw !== line.text) line.raw = raw;
    return line;
  }
}
