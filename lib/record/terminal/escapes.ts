/**
 * Reads the control characters and escape sequences of one line, by the grammar of ECMA-48. Works in a browser.
 *
 *     ESC [ parameters intermediates final    a control sequence
 *     ESC ] … or ESC P, X, ^, _ …             a string (a title, a link), ended by BEL or ESC \
 *     ESC intermediates final                 any other sequence
 *
 * A sequence is also ended by the next ESC, by CAN or SUB, and by the end of the line. So one that a reset cut short
 * never eats the lines after it. A string that lacks its own ending is text, since line noise opens strings too, and
 * must not hide a panic. Only the first word of a title is no text, and the Linux console's palette needs no ending.
 */

/** Told what a line holds, in order. */
export interface EscapeHandler {
  /** `line.slice(start, end)`, which begins with a character that shows. Its controls are all idle. */
  print(line: string, start: number, end: number): void;
  /** The code of a backspace, tab or CR. The other controls are idle: they do nothing within a row. */
  execute(code: number): void;
  /** `ESC [ parameters final`, unless it is private or has intermediates. */
  controlSequence(final: string, parameters: string): void;
  /** `ESC final`. */
  escape(final: string): void;
}

const STRING = String.raw`[\]PX^_][^\x07\x18\x1a\x1b\x9c]*(?=[\x07\x9c]|\x1b\\)`;
const OPEN_TITLE = String.raw`\]\d+(?:;[^\0- ]*)?(?![^\x1b])`;
const PALETTE = String.raw`\](?:P[\da-fA-F]{7}|R(?![a-z]))`;
const SEQUENCE = new RegExp(
  String.raw`\x1b(?:\[([0-?]*)([ -/]*)([@-~])?|${STRING}|${OPEN_TITLE}|${PALETTE}|([ -/]*)([0-~])?)`,
  "y",
);
const ESC = 0x1b;
const BYTE_ORDER_MARK = 0xfeff;
const ACTIVE_CONTROL = /[\b\t\r\x1b]/g;

/** Whether a UTF-16 unit is a control character, or as unseen as one. */
export function isControl(code: number): boolean {
  return code < 0x20 || code >= 0x7f && code <= 0x9f || code === BYTE_ORDER_MARK;
}

/** Reads the sequence that begins at `start`, and returns where it ends. */
function readSequence(line: string, start: number, handler: EscapeHandler): number {
  SEQUENCE.lastIndex = start;
  const match = SEQUENCE.exec(line)!;
  if (match[5] !== undefined && match[4] === "") handler.escape(match[5]);
  else if (match[3] !== undefined && match[2] === "" && !/[<-?]/.test(match[1])) {
    handler.controlSequence(match[3], match[1]);
  }
  return start + match[0].length;
}

/** Walks through `line`, from `start` on. */
export function readEscapes(line: string, start: number, handler: EscapeHandler): void {
  for (let at = start; at < line.length;) {
    ACTIVE_CONTROL.lastIndex = at;
    const end = ACTIVE_CONTROL.test(line) ? ACTIVE_CONTROL.lastIndex - 1 : line.length;
    while (at < end && isControl(line.charCodeAt(at))) at++;
    if (at < end) handler.print(line, at, end);
    if (end === line.length) return;
    const code = line.charCodeAt(end);
    if (code !== ESC) handler.execute(code);
    at = code === ESC ? readSequence(line, end, handler) : end + 1;
  }
}
