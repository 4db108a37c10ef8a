/** A record's `raw` or `raw64`, as something to search and edit. */
import { fromBase64, toBase64 } from "../../base/bytes/base64.ts";
import type { LogRecord } from "../../record/record.ts";
import { restoreEscapes } from "../../record/terminal/spelt_escapes.ts";
import { renderText } from "../../record/terminal/screen_line.ts";
import { type Edit, editRaw, ENVELOPE, type Notation, printedText, TERMINAL } from "./printed_text.ts";

const JSON_START = /^(?:- |data: )?\{\s*"/;

export class RawForm {
  /** All that it prints, a line for each stretch. */
  readonly printed: string;
  /** The raw form itself, if it is a JSON object around the message. */
  readonly envelope: string | undefined;
  readonly #record: LogRecord;
  /** For `raw64`, a character for each byte. */
  readonly #raw: string;
  readonly #notation: Notation;
  /** The record's text is what a terminal makes of it, so that an edit can be checked. */
  readonly #rendersText: boolean;

  /** Undefined if the line came as its text. */
  static of(record: LogRecord): RawForm | undefined {
    return (record.raw64 ?? record.raw) === undefined ? undefined : new RawForm(record);
  }

  private constructor(record: LogRecord) {
    const { raw, raw64, text } = this.#record = record;
    const source = raw64 === undefined ? raw! : Array.from(fromBase64(raw64), (b) => String.fromCharCode(b)).join("");
    this.#rendersText = renderText(source) === text;
    this.envelope = !this.#rendersText && JSON_START.test(source) ? source : undefined;
    this.#raw = this.#rendersText ? restoreEscapes(source) : source;
    this.#notation = this.envelope === undefined ? TERMINAL : ENVELOPE;
    this.printed = printedText(this.#raw, this.#notation);
  }

  /** Edits it, if it then still shows the record's text, and says whether it did. */
  edit(edits: readonly Edit[]): boolean {
    const record = this.#record;
    const edited = editRaw(this.#raw, this.#notation, edits);
    if (this.#rendersText && renderText(edited) !== record.text) return false;
    if (record.raw64 === undefined) record.raw = edited;
    else [record.raw, record.raw64] = [undefined, toBase64(Uint8Array.from(edited, (byte) => byte.charCodeAt(0)))];
    return true;
  }
}
