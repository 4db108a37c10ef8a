/**
 * What a terminal shows for one line of a log. Works in a browser.
 *
 * A log is not a screen, so nothing written is taken back by a move to another row: each row that the line visits
 * is kept, and they are joined with a space.
 */
import { captureStampLength } from "../../base/time/capture_stamp.ts";
import { type EscapeHandler, readEscapes } from "./escapes.ts";
import { Row } from "./row.ts";
import { restoreEscapes } from "./spelt_escapes.ts";
import { applySgr, PLAIN, type Style } from "./style.ts";

/** The style of `text.slice(start, end)`. */
export interface StyledSpan {
  readonly start: number;
  readonly end: number;
  readonly style: Style;
}

/** A line with its own colours. */
export interface StyledLine {
  readonly text: string;
  /** In order, without overlap, and none plain. */
  readonly spans: readonly StyledSpan[];
  /** The style that the line leaves for the next one. */
  readonly endStyle: Style;
}

/** A move this far right means "to the margin", and the margin is taken to be at `USUAL_WIDTH`. */
const FAR_RIGHT = 300;
const USUAL_WIDTH = 80;
/** The least row or column that a probe for the size of the screen moves to. */
const FAR_EDGE = 200;
/** Row numbers for the row that the line began on, and for those after a cleared screen, begin past any real one. */
const UNKNOWN_ROW = 1e6;
const MANY_ROWS = 1000;
const DEEPEST_INDENT = 2048;

const BACKSPACE = 0x08;
const TAB = 0x09;
const CR = 0x0d;

class Screen implements EscapeHandler {
  readonly rows = new Map<number, Row>();
  style: Style;
  readonly #keepsStyles: boolean;
  #page = 0;
  #row = UNKNOWN_ROW / 2;
  #column = 0;
  #lastKey = -1;
  #lastRow: Row | undefined;
  #saved: readonly [row: number, column: number] = [this.#row, 0];
  /** Where the cursor was before it went to a far edge, if nothing has been written since. */
  #beforeProbe: readonly [row: number, column: number] | undefined;

  constructor(style: Style | undefined) {
    this.style = style ?? PLAIN;
    this.#keepsStyles = style !== undefined;
  }

  get #current(): Row {
    const key = this.#page + this.#row;
    if (key !== this.#lastKey) {
      this.#lastKey = key;
      this.#lastRow = this.rows.get(key) ?? this.#addRow(key);
    }
    return this.#lastRow!;
  }

  #addRow(key: number): Row {
    const { size } = this.rows;
    // The indent of a later row is not shown. Unbounded, those of a staircase would take memory by the square.
    if (size > 0) this.#column = Math.min(this.#column, size < MANY_ROWS ? DEEPEST_INDENT : 0);
    const row = new Row(size === 0);
    this.rows.set(key, row);
    return row;
  }

  print(line: string, start: number, end: number): void {
    this.#beforeProbe = undefined;
    this.#column = this.#current.write(this.#column, line, start, end, this.style);
  }

  execute(code: number): void {
    if (code === CR) this.#column = 0;
    else if (code === BACKSPACE) this.#column = Math.max(0, this.#column - 1);
    else if (code === TAB) this.#column = this.#current.tab(this.#column, this.style);
  }

  escape(final: string): void {
    if (final === "7") this.#saved = [this.#row, this.#column];
    else if (final === "8") [this.#row, this.#column] = this.#saved;
    else if (final === "M") this.#row--;
    else if (final === "D" || final === "E") this.#row++;
    else if (final === "c") [this.#page, this.style] = [this.#page + UNKNOWN_ROW, PLAIN];
    if (final === "E" || final === "c") this.#column = 0;
  }

  controlSequence(final: string, parameters: string): void {
    if (final === "m") {
      if (this.#keepsStyles) this.style = applySgr(this.style, parameters);
      return;
    }
    const [first = 0, second = 0] = parameters.split(";", 2).map((part) => Math.min(parseInt(part) || 0, 9999));
    const count = first || 1;
    const column = this.#column;
    if (Math.max(first, second) >= FAR_EDGE) this.#beforeProbe ??= [this.#row, column];
    // A program asks where that is to learn the screen's size, and goes back if a terminal answers.
    if (final === "n" && first === 6) [this.#row, this.#column] = this.#beforeProbe ?? [this.#row, column];
    else if (final === "s" || final === "u") this.escape(final === "s" ? "7" : "8");
    else if (final === "J" && first > 1) this.#page += UNKNOWN_ROW;
    else if (final === "K" || final === "J") {
      this.#current.erase(first === 0 ? column : 0, first === 1 ? column + 1 : Infinity);
    } else if (final === "X") this.#current.erase(column, column + count);
    else if (final === "P") this.#current.shift(column, count, 0);
    else if (final === "@") this.#current.shift(column, 0, Math.min(count, FAR_RIGHT));
    else if ("Ca".includes(final)) this.#moveTo(column + count);
    else if (final === "D") this.#moveTo(column - count);
    else if ("G`".includes(final)) this.#moveTo(count - 1);
    else if ("AF".includes(final)) this.#row -= count;
    else if ("BEe".includes(final)) this.#row += count;
    else if ("Hfd".includes(final)) this.#row = count;
    if ("HfEF".includes(final)) this.#moveTo(second - 1);
  }

  #moveTo(column: number): void {
    const width = this.rows.get(this.#page + this.#row)?.width ?? 0;
    this.#column = column >= FAR_RIGHT && column > width ? Math.max(width, USUAL_WIDTH - 1) : Math.max(0, column);
  }
}

/** A CR goes back to where the device began the line, which is after the stamp that a capture tool put first. */
function protectedPrefix(line: string): string {
  const length = captureStampLength(line);
  const restampsItself = length > 0 && captureStampLength(line.slice(line.lastIndexOf("\r") + 1)) > 0;
  return restampsItself && line.includes("\r") ? "" : line.slice(0, length);
}

function render(line: string, startStyle: Style | undefined): StyledLine {
  let text = protectedPrefix(line);
  const screen = new Screen(startStyle);
  readEscapes(line, text.length, screen);
  const spans: { start: number; end: number; style: Style }[] = [];
  let isFirstRow = true;
  for (const row of screen.rows.values()) {
    const from = isFirstRow ? 0 : row.indent;
    if (from < 0 || row.width === 0) continue;
    if (!isFirstRow) text += " ";
    isFirstRow = false;
    if (startStyle === undefined) {
      text += row.textFrom(from);
      continue;
    }
    for (let column = from; column < row.width; column++) {
      const [start, style, last] = [text.length, row.styleAt(column), spans.at(-1)];
      text += row.textAt(column);
      if (last?.end === start && last.style === style) last.end = text.length;
      else if (style !== PLAIN) spans.push({ start, end: text.length, style });
    }
  }
  for (const row of screen.rows.values()) row.release();
  return { text, spans, endStyle: screen.style };
}

const NOT_SHOWN = /[\0-\x08\n-\x1f\x7f-\x9f\ufeff]/;
/** What most often changes no cell: colours, and CRs or an erase before any text. */
const INERT = /^\r+(?:\x1b\[[02]?K)?|\x1b\[[0-9;:]*m/g;
/** Any of these shows at once that a line has more than that. */
const NEEDS_SCREEN = /[\0-\x08\n-\x0c\x0e-\x1a\x1c-\x1f\x7f]/;
const COLOUR = /\x1b\[([0-9;:]*)m/g;

/** Whether `text` has no control character but tab. */
export function showsAsItIs(text: string): boolean {
  return !NOT_SHOWN.test(text);
}

/** The text that a line shows. */
export function renderText(raw: string): string {
  const line = restoreEscapes(raw);
  // Most lines with escapes only change colour, and need no screen.
  const stripped = NEEDS_SCREEN.test(line) ? line : line.replace(INERT, "");
  return showsAsItIs(stripped) ? stripped : render(line, undefined).text;
}

/** The text that a line shows, with its colours. `startStyle` is the `endStyle` of the line before. */
export function renderStyled(raw: string, startStyle: Style = PLAIN): StyledLine {
  const line = restoreEscapes(raw);
  const parts = line.split(COLOUR);
  if (!parts.every(showsAsItIs)) return render(line, startStyle);
  const spans: StyledSpan[] = [];
  let text = "";
  let style = startStyle;
  for (let i = 0; i < parts.length; i += 2) {
    if (style !== PLAIN && parts[i] !== "") {
      spans.push({ start: text.length, end: text.length + parts[i].length, style });
    }
    text += parts[i];
    if (i + 1 < parts.length) style = applySgr(style, parts[i + 1]);
  }
  return { text, spans, endStyle: style };
}
