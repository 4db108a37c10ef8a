/** Turns envelopes into the lines of their messages. `raw` keeps the envelope, so that no byte is lost. */
import { decodeMixed } from "../../base/bytes/decode.ts";
import { fromBase64 } from "../../base/bytes/base64.ts";
import { type Batch, type LogRecord, recordWith } from "../../record/record.ts";
import { renderText } from "../../record/terminal/screen_line.ts";
import { messageLines, unwrap } from "./envelopes.ts";
import { JournalClock } from "./journal_clock.ts";
import type { Unwrapped } from "./unwrapped.ts";

/** Pieces are joined up to this many characters. */
const LONGEST = 1 << 20;

export class Unwrapper {
  readonly #add: (record: LogRecord) => void;
  readonly #clock = new JournalClock();
  #held: { readonly line: LogRecord; readonly unwrapped: Unwrapped } | undefined;
  #bootId: string | undefined;
  #boot = 1;

  /** `add` takes each finished record, and gives it its number. */
  constructor(add: (record: LogRecord) => void) {
    this.#add = add;
  }

  /** Takes a line if it is an envelope, and says whether it did. */
  take(line: LogRecord): boolean {
    const source = line.raw64 === undefined ? line.raw ?? line.text : decodeMixed(fromBase64(line.raw64));
    let unwrapped = unwrap(source);
    // A captured line has its number already, so it must stay one line.
    if (unwrapped === undefined || line.n !== 0 && messageLines(unwrapped.message).length > 1) return false;
    if (line.raw64 === undefined) line.raw = source;
    const held = this.#held;
    if (held !== undefined && line.n === 0 && line.raw && held.unwrapped.fields?.stream === unwrapped.fields?.stream) {
      line.raw = held.line.raw + (held.line.eol ?? "\n") + line.raw;
      unwrapped = { ...held.unwrapped, message: held.unwrapped.message + unwrapped.message, isCut: unwrapped.isCut };
      this.#held = undefined;
    }
    this.flush();
    if (unwrapped.isCut && line.n === 0 && line.raw && line.raw.length < LONGEST) this.#held = { line, unwrapped };
    else this.#emit(line, unwrapped);
    return true;
  }

  /** Gives up waiting for the rest of a line that was cut. */
  flush(): void {
    const held = this.#held;
    this.#held = undefined;
    if (held !== undefined) this.#emit(held.line, held.unwrapped);
  }

  #emit(first: LogRecord, unwrapped: Unwrapped): void {
    const { message, time, level, tag, fields, bootId } = unwrapped;
    const t = this.#clock.advance(unwrapped);
    if (bootId !== undefined && bootId !== (this.#bootId ??= bootId)) {
      [this.#bootId, this.#boot] = [bootId, this.#boot + 1];
    }
    const texts = messageLines(message);
    const records: Batch = texts.map((_, at) => at === 0 ? first : recordWith({ raw: "", eol: "" }));
    records.forEach((record, at) => {
      record.text = renderText(texts[at]);
      record.time ??= time;
      record.t ??= t;
      record.level ??= level;
      record.tag ??= tag;
      record.fields ??= fields;
      if (this.#boot > 1) record.boot ??= this.#boot;
      this.#add(record);
      if (texts.length > 1) record.block = first.n;
    });
  }
}
