import { concat } from "../../base/bytes/concat.ts";
import { decodeMixed } from "../../base/bytes/decode.ts";
import { MAX_LINE_BYTES } from "../../input/lines/line_splitter.ts";
import { styleChange } from "../terminal/palette.ts";
import { ansiText, type Piece, plainText } from "../terminal/pieces.ts";
import { formatRecords } from "../../record/ndjson/format_record.ts";
import { parseRecord } from "../../record/ndjson/parse_record.ts";
import { recordTimes } from "../../record/ndjson/record_times.ts";
import { type Batch, createRecord, type LogRecord, recordWith } from "../../record/record.ts";
import { renderText } from "../../record/terminal/screen_line.ts";
import { applySgr, PLAIN, sgrParameters, type Style } from "../../record/terminal/style.ts";
import { type Clock, type Pause, pauseLabel } from "../../filter/pauses/pause_label.ts";
import { PauseFinder } from "../../filter/pauses/pause_finder.ts";
import { type RuleLayout, ruleLines } from "../terminal/pause_rule.ts";

/** How pauses are found and drawn. */
export interface SpacerOptions {
  /** The shortest pause, in seconds. */
  readonly after: number;
  readonly layout: RuleLayout;
  readonly clock: Clock;
  readonly colour: boolean;
  /** The terminal's width now. */
  readonly columns: () => number;
  /** Gives lines the `t` of their own stamps. */
  readonly readStamps?: (lines: Batch) => void;
}

const [LF, ESC, OPEN_BRACE] = [0x0a, 0x1b, 0x7b];
const RECORD_START = '{"l2h":';
const MOST_HELD_BYTES = 16 * MAX_LINE_BYTES;
/** What may follow a line end without beginning a line: some consoles send a CR or a colour after the LF. */
const SHOWS_NOTHING = /^(?:[\0\r]|\x1b\[[0-?]*[mKhl])*$/;
const MOST_UNSEEN_BYTES = 64;
const NOTHING: Uint8Array = new Uint8Array();

const encoder = new TextEncoder();
const decoder = new TextDecoder();

/** Copies bytes, and puts rules between their lines: drawn after text, and as records after records. */
export class Spacer {
  readonly #options: SpacerOptions;
  readonly #pauses: PauseFinder;
  /** The start of a line that must be read before it is passed on, since a rule may have to go before it. */
  #held: Uint8Array[] = [];
  #heldBytes = 0;
  /** The first bytes of what has been passed on since the last line end. */
  #open = "";
  /** The last line, if that was a record. */
  #record: LogRecord | undefined;
  /** The colour that the text has left on, which a rule must give back. */
  #style: Style = PLAIN;
  #lineCount = 0;

  constructor(options: SpacerOptions) {
    this.#options = options;
    this.#pauses = new PauseFinder(options.after);
  }

  /** Whether silence now would be a pause to mark. */
  get isDue(): boolean {
    return this.#pauses.isDue && this.#heldBytes === 0 && this.#open.length <= MOST_UNSEEN_BYTES &&
      SHOWS_NOTHING.test(this.#open);
  }

  /** Whether text is held back, which may be a prompt. */
  get holdsText(): boolean {
    return this.#heldBytes > 0 && !decoder.decode(this.#held[0].subarray(0, 16)).startsWith(RECORD_START) &&
      this.#record === undefined;
  }

  get isAmongRecords(): boolean {
    return this.#record !== undefined;
  }

  /** The output for the next bytes. */
  push(chunk: Uint8Array): Uint8Array {
    const output: Uint8Array[] = [];
    let at = 0;
    if (this.#open !== "") {
      at = chunk.indexOf(LF) + 1 || chunk.length;
      this.#passText(chunk.subarray(0, at), output);
    }
    const wholeEnd = Math.max(at, chunk.lastIndexOf(LF) + 1);
    if (wholeEnd > at) this.#passLines(concat([...this.#takeHeld(), chunk.subarray(at, wholeEnd)]), output);
    const rest = chunk.subarray(wholeEnd);
    if (rest.length === 0) return concat(output);
    if (this.#heldBytes === 0 && rest[0] !== OPEN_BRACE && this.#options.readStamps === undefined) {
      this.#passText(rest, output);
    } else {
      this.#held.push(rest);
      this.#heldBytes += rest.length;
      if (this.#heldBytes > MOST_HELD_BYTES) output.push(this.release());
    }
    return concat(output);
  }

  /** The output for what is held back. Call it at the end, and after a moment's silence if `holdsText`. */
  release(): Uint8Array {
    const output: Uint8Array[] = [];
    if (this.#heldBytes > 0) this.#passLines(concat(this.#takeHeld()), output);
    return concat(output);
  }

  /** The output between two files, which must not share a line. */
  endFile(): Uint8Array {
    return concat([this.release(), this.#open === "" ? NOTHING : this.push(Uint8Array.of(LF))]);
  }

  /** Takes the present silence for a pause. Call it only if `isDue`. */
  silence(): Pause {
    return this.#pauses.silence();
  }

  /** The rule for a pause, in the form of the line before it. */
  rule(pause: Pause): string {
    if (this.#record === undefined) return this.lines(pause).map((line) => `${this.text(line)}\n`).join("");
    const { layout, clock } = this.#options;
    const [t, gap] = [pause.t, pause.gap].map((seconds) => seconds && Math.round(seconds * 1e6) / 1e6);
    const data = JSON.stringify({ gap, ...layout }) === "{}" ? undefined : { gap, ...layout };
    const text = pauseLabel(pause, clock);
    return formatRecords([recordWith({ run: this.#record.run, time: pause.time, t, text, kind: "spacer", data })]);
  }

  /** The drawn rule, with its padding. */
  lines(pause: Pause): Piece[][] {
    const { layout, clock, columns } = this.#options;
    return ruleLines(pauseLabel(pause, clock), layout, columns());
  }

  /** One line of a rule as it is written. */
  text(line: readonly Piece[]): string {
    if (!this.#options.colour || line.length === 0) return plainText(line);
    const carried = sgrParameters(this.#style);
    return styleChange(carried, "") + ansiText(line) + styleChange("", carried);
  }

  #takeHeld(): Uint8Array[] {
    this.#heldBytes = 0;
    return this.#held.splice(0);
  }

  #passText(bytes: Uint8Array, output: Uint8Array[]): void {
    this.#write(bytes, output);
    if (!bytes.includes(LF)) return;
    this.#record = undefined;
    this.#pauses.passText();
  }

  #passLines(bytes: Uint8Array, output: Uint8Array[]): void {
    const { readStamps } = this.#options;
    if (readStamps === undefined && !bytes.includes(OPEN_BRACE)) return this.#passText(bytes, output);
    const lines: { start: number; record: LogRecord | undefined; timed: LogRecord | undefined }[] = [];
    const texts = decoder.decode(bytes).split("\n");
    for (let start = 0, end; start < bytes.length; start = end) {
      end = bytes.indexOf(LF, start) + 1 || bytes.length;
      const text = texts[lines.length];
      // The classifier needs a whole record, and the pauses only its times.
      const record = (readStamps === undefined ? recordTimes(text) : undefined) ?? parseRecord(text);
      const timed = record ??
        (readStamps && createRecord(++this.#lineCount, renderText(decodeMixed(bytes.subarray(start, end)).trimEnd())));
      lines.push({ start, record, timed });
    }
    readStamps?.(lines.map(({ timed }) => timed!));
    let written = 0;
    for (const { start, record, timed } of lines) {
      if (timed === undefined) this.#pauses.passText();
      const pause = timed && this.#pauses.pass(timed);
      if (pause !== undefined) {
        this.#write(bytes.subarray(written, written = start), output);
        output.push(encoder.encode(this.rule(pause)));
      }
      this.#record = record;
    }
    this.#write(bytes.subarray(written), output);
  }

  #write(bytes: Uint8Array, output: Uint8Array[]): void {
    output.push(bytes);
    const lineStart = bytes.lastIndexOf(LF) + 1;
    if (lineStart > 0) this.#open = "";
    if (this.#open.length <= MOST_UNSEEN_BYTES) {
      this.#open += String.fromCharCode(...bytes.subarray(lineStart, lineStart + MOST_UNSEEN_BYTES + 1));
    }
    if (!this.#options.colour || !bytes.includes(ESC)) return;
    const text = decoder.decode(bytes);
    const sinceReset = text.slice(Math.max(0, text.lastIndexOf("\x1b[0m")));
    for (const [, sgr] of sinceReset.matchAll(/\x1b\[([\d;:]*)m/g)) this.#style = applySgr(this.#style, sgr);
  }
}
