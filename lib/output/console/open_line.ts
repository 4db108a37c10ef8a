import { columnAfter } from "../../input/capture/row_moves.ts";
import { renderText } from "../../record/terminal/screen_line.ts";
import type { ScreenSize } from "../terminal/live_view.ts";
import { eraseRows, textWidth } from "../terminal/pieces.ts";
import { isText } from "./token_reader.ts";

/** What stands before a line: its time, and the name of its source. */
export interface Gutter {
  /** With its colours. */
  readonly text: string;
  readonly width: number;
}

/** A spinner can keep one line open for hours. */
const MOST_TOKENS = 10_000;
const ERASES_LEFTWARD = /^\x1b\[[12]K$/;

/**
 * The line that a board is writing, shown as it comes but moved to the right of a gutter. That holds while it is edited
 * within one row, or grows without edits. The board cannot know of the gutter, so anything else needs `withoutGutter`.
 */
export class OpenLine {
  readonly #colour: string;
  readonly #size: () => ScreenSize;
  readonly #tokens: string[] = [];
  /** Absent until there is text to show. */
  #gutter: Gutter | undefined;
  /** As the board counts. */
  #column = 0;
  /** How many of the tokens are dealt with, and what they came to that is not yet written. */
  #done = 0;
  #unwritten = "";
  /** The rows that it takes on the screen. */
  #rows = 0;

  /** `colour` is the sequence for the style that the board has left on. */
  constructor(colour: string, size: () => ScreenSize) {
    this.#colour = colour;
    this.#size = size;
  }

  get hasText(): boolean {
    return this.#gutter !== undefined;
  }

  get text(): string {
    return renderText(this.#tokens.join(""));
  }

  /** The column in which the cursor would be without the gutter. */
  get column(): number {
    return this.#tokens.at(-1) === "\r" ? 0 : this.#column && (this.#column - 1) % this.#size().columns + 1;
  }

  /** Adds text, a colour, or a move or an edit within the row. False if it cannot be shown so, and was not added. */
  add(token: string, gutter: () => Gutter): boolean {
    const { columns, rows } = this.#size();
    const end = (this.#gutter?.width ?? 0) + this.#column;
    // A CR is mostly the start of the line end, so it waits for what follows.
    const moves = this.#tokens.at(-1) === "\r" ? token !== "\r" : !isText(token) && !/^[\r\t]$|m$|\[0?K$/.test(token);
    const target = (this.#gutter?.width ?? 0) + (isText(token) ? 0 : columnAfter(this.#column, token) ?? 0);
    if (moves && Math.max(end, target) >= columns || this.#tokens.length >= MOST_TOKENS) return false;
    if (isText(token) && end + token.length > columns * (rows - 1)) return false;
    this.#tokens.push(token);
    if (this.#gutter === undefined && isText(token)) this.#begin(gutter());
    this.#catchUp();
    return true;
  }

  /** The output that brings the screen up to date. */
  flush(): string {
    const output = this.#unwritten;
    this.#unwritten = "";
    const end = (this.#gutter?.width ?? 0) + this.#column;
    if (output !== "") this.#rows = Math.max(1, Math.ceil(end / this.#size().columns));
    return output;
  }

  /** The output that takes it off the screen. The next `flush` draws it anew. */
  erase(): string {
    const output = this.#rows === 0 ? "" : `\x1b[0m${eraseRows(this.#rows)}`;
    this.#rows = 0;
    if (this.#gutter !== undefined) this.#begin(this.#gutter);
    this.#catchUp();
    return output;
  }

  /** Takes another gutter, if it has one. Call it after `erase`. */
  setGutter(gutter: () => Gutter): void {
    if (this.#gutter !== undefined) this.#begin(gutter());
    this.#catchUp();
  }

  /** The output that shows it just as the board sent it. */
  withoutGutter(): string {
    return this.erase() + this.#colour + this.#tokens.join("");
  }

  /** The output that sends a query from where the board takes the cursor to be. */
  ask(query: string): string {
    const width = this.#gutter?.width ?? 0;
    if (width === 0 || width + this.#column >= this.#size().columns) return this.flush() + query;
    return `${this.flush()}\x1b[${this.column + 1}G${query}${this.#moveTo(this.#column)}`;
  }

  #begin(gutter: Gutter): void {
    [this.#gutter, this.#column, this.#done, this.#unwritten] = [gutter, 0, 0, gutter.text + this.#colour];
  }

  #catchUp(): void {
    const tokens = this.#tokens;
    let end = this.#gutter === undefined ? 0 : tokens.length;
    while (tokens[end - 1] === "\r") end--;
    while (this.#done < end) this.#unwritten += this.#shifted(tokens[this.#done++]);
  }

  #shifted(token: string): string {
    const before = this.#column;
    if (isText(token)) {
      this.#column += textWidth(token);
      return token;
    }
    const column = columnAfter(before, token);
    if (column === undefined) {
      const erasesGutter = ERASES_LEFTWARD.test(token) && this.#gutter!.width > 0;
      return erasesGutter ? `${token}\x1b7\x1b[0m\r${this.#gutter!.text}\x1b8` : token;
    }
    this.#column = column;
    const isWrapped = this.#gutter!.width + column >= this.#size().columns;
    if (token === "\t" && isWrapped) return " ".repeat(column - before);
    return column === before ? "" : token === "\b" ? token : this.#moveTo(column);
  }

  #moveTo(column: number): string {
    return `\x1b[${this.#gutter!.width + column + 1}G`;
  }
}
