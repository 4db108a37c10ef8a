/**
 * Reads the control characters and escape sequences of one line, by the grammar of ECMA-48. Works in a browser.
 *
 *     ESC [ parameters intermediates final    a control sequence
 *     ESC ] … or ESC P, X, ^, _ …             a string (a title, a link), ended by BEL or ESC \
 *     ESC intermediates final                 any other sequence
 *
 * Each is also ended by the next ESC, by CAN or SUB, and by the end of the line. So one that a reset cut short never
 * eats the lines after it.
 */

/** Told what a line holds, in order. */
export interface EscapeHandler {
  print(text: string): void;
  /** A control character. */
  execute(character: string): void;
  /** `ESC [ parameters final`, unless it is private or has intermediates. */
  controlSequence(final: string, parameters: string): void;
  /** `ESC final`. */
  escape(final: string): void;
}

const CONTROL =
  /\x1b(?:\[([0-?]*)([ -/]*)([@-~])?|[\]PX^_][^\x07\x18\x1a\x1b]*|([ -/]*)([0-~])?)|[\0-\x1f\x7f-\x9f\ufeff]/g;

/** Walks through `line`. */
export function readEscapes(line: string, handler: EscapeHandler): void {
  let at = 0;
  CONTROL.lastIndex = 0;
  for (let match = CONTROL.exec(line); match !== null; match = CONTROL.exec(line)) {
    if (match.index > at) handler.print(line.slice(at, match.index));
    at = CONTROL.lastIndex;
    if (match[0][0] !== "\x1b") handler.execute(match[0]);
    else if (match[5] !== undefined && match[4] === "") handler.escape(match[5]);
    else if (match[3] !== undefined && match[2] === "" && !/[<-?]/.test(match[1])) {
      handler.controlSequence(match[3], match[1]);
    }
  }
  if (at < line.length) handler.print(line.slice(at));
}

/** Colours that brackets in prose do not look like: several parameters, or a colour and a reset, or a bare reset. */
const LOST_ESC_EVIDENCE =
  /\[\d\d?(?:;\d{1,3}){1,9}m|\[(?:[1-7]|[349][0-7])m(?!\]).{0,400}?\[0{0,2}m(?![a-z])|\[00?m(?![\]a-z])/;
const LOST_ESC = /(?:\^\[)?(\[(?:\d{1,3}(?:;\d{1,3}){0,9}m|m(?![a-z])|[012]?K(?![A-Za-z])))/g;

/** Puts back the ESC bytes that some labs strip from their logs, or spell as `^[`. */
export function restoreLostEscapes(line: string): string {
  return !line.includes("\x1b") && LOST_ESC_EVIDENCE.test(line) ? line.replace(LOST_ESC, "\x1b$1") : line;
}
