import { eastAsianWidth } from "get-east-asian-width";
import { PLAIN, type Style } from "./style.ts";

const TAB_STOP = 8;
const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/u;
/** Edits that shift or sweep the whole row are ignored past this width, which keeps hostile input linear. */
const MAX_EDITED_WIDTH = 4096;

/** The number of terminal columns that one character takes. */
export function characterWidth(character: string): number {
  const point = character.codePointAt(0) ?? 0;
  return point < 0x300 ? 1 : ZERO_WIDTH.test(character) ? 0 : eastAsianWidth(point);
}

/** One row of a terminal, of any width. A tab or a wide character fills its first cell, and leaves the rest "". */
export class Row {
  readonly cells: string[] = [];
  readonly styles: Style[] = [];

  /** Writes `text` from `column` on, and returns the column after it. */
  write(column: number, text: string, style: Style): number {
    for (const character of text) {
      const width = characterWidth(character);
      if (width === 1 && column === this.cells.length) {
        column = this.cells.push(character);
        this.styles.push(style);
        continue;
      }
      let base = column - 1;
      while (width === 0 && this.cells[base] === "") base--;
      if (width === 0 && base >= 0 && base < this.cells.length) this.cells[base] += character;
      else column = this.#put(column, character, Math.max(1, width), style);
    }
    return column;
  }

  /** A tab stays a tab at the end of the row. Over text, it only moves. */
  tab(column: number, style: Style): number {
    const width = TAB_STOP - column % TAB_STOP;
    return column < this.cells.length ? column + width : this.#put(column, "\t", width, style);
  }

  /** Blanks the columns from `start` up to `end`. */
  erase(start: number, end: number): void {
    if (start >= this.cells.length) return;
    this.#breakAt(start);
    if (end >= this.cells.length) {
      this.cells.length = this.styles.length = start;
    } else if (end - start <= MAX_EDITED_WIDTH) {
      this.#breakAt(end);
      this.cells.fill(" ", start, end);
      this.styles.fill(PLAIN, start, end);
    }
  }

  /** Takes `removed` cells out at `column`, and puts `inserted` blanks in. */
  shift(column: number, removed: number, inserted: number): void {
    if (column >= this.cells.length || this.cells.length > MAX_EDITED_WIDTH) return;
    this.#breakAt(column);
    this.#breakAt(column + removed);
    this.cells.splice(column, removed, ...Array<string>(inserted).fill(" "));
    this.styles.splice(column, removed, ...Array<Style>(inserted).fill(PLAIN));
  }

  #put(column: number, character: string, width: number, style: Style): number {
    while (this.cells.length < column) {
      this.cells.push(" ");
      this.styles.push(PLAIN);
    }
    this.#breakAt(column);
    this.#breakAt(column + width);
    for (let i = 0; i < width; i++) {
      this.cells[column + i] = i === 0 ? character : "";
      this.styles[column + i] = style;
    }
    return column + width;
  }

  /** Turns a tab or wide character that straddles the left edge of `column` into blanks. */
  #breakAt(column: number): void {
    if (column >= this.cells.length || this.cells[column] !== "") return;
    let start = column;
    while (this.cells[start] === "") start--;
    this.cells[start] = " ";
    for (let at = start + 1; this.cells[at] === ""; at++) this.cells[at] = " ";
  }
}
