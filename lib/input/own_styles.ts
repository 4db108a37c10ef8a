import { fromBase64 } from "../base/bytes/base64.ts";
import { decodeMixed } from "../base/bytes/decode.ts";
import { mayBeEnvelope, messageLines, unwrap } from "./envelopes/envelopes.ts";
import type { LogRecord } from "../record/record.ts";
import { renderStyled, type StyledSpan } from "../record/terminal/screen_line.ts";
import { PLAIN, type Style } from "../record/terminal/style.ts";

const NONE: readonly StyledSpan[] = [];

/** Finds the colours that a log gave its own lines. Give it the lines in order: a colour may last for several. */
export class OwnStyles {
  #carried: Style = PLAIN;
  #source: string | undefined;

  /** The spans of `record.text` that the log coloured; mostly none. */
  of(record: LogRecord): readonly StyledSpan[] {
    if (record.raw === undefined && record.raw64 === undefined && this.#carried === PLAIN) return NONE;
    if (record.kind !== undefined) return NONE;
    if (record.src !== this.#source) [this.#source, this.#carried] = [record.src, PLAIN];
    const raw = record.raw64 === undefined ? record.raw ?? record.text : decodeMixed(fromBase64(record.raw64));
    const message = raw !== record.text && mayBeEnvelope(raw) ? unwrap(raw)?.message : undefined;
    const line = renderStyled(message === undefined ? raw : messageLines(message)[0], this.#carried);
    this.#carried = line.endStyle;
    // A line in a named code page was read with other characters, but as many of them.
    return line.text.length === record.text.length ? line.spans : NONE;
  }
}
