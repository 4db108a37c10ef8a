import { eastAsianWidth } from "get-east-asian-width";
import { fromUnits } from "../../base/text/from_units.ts";
import { PLAIN, type Style } from "./style.ts";

const TAB_STOP = 8;
const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/u;
/** Edits that shift or sweep the whole row are ignored past this width, which keeps hostile input linear. */
const MAX_EDITED_WIDTH = 4096;

/** A cell holds a UTF-16 unit, or one of these. Numbers are far quicker than strings, and line noise has many. */
const enum Cell {
  /** The rest of a tab or a wide character. */
  Covered = 0,
  Tab = 0x09,
  Blank = 0x20,
  /** From here on, the index of a string: a character of two units, or one with its marks. */
  Cluster = 0x10000,
}

/** The widths of the characters of one unit that were met so far, plus 1. */
const knownWidths = new Uint8Array(0x10000);

function pointWidth(point: number): number {
  if (point < 0x300) return 1;
  if (point < knownWidths.length && knownWidths[point] > 0) return knownWidths[point] - 1;
  const width = ZERO_WIDTH.test(String.fromCodePoint(point)) ? 0 : eastAsianWidth(point);
  if (point < knownWidths.length) knownWidths[point] = width + 1;
  return width;
}

/** The number of terminal columns that one character takes. */
export function characterWidth(character: string): number {
  return pointWidth(character.codePointAt(0) ?? 0);
}

/** One row of a terminal, of any width. */
export class Row {
  readonly #cells: number[] = [];
  readonly #clusters: string[] = [];
  /** Only the cells that have a style. */
  readonly #styles: (Style | undefined)[] = [];

  get width(): number {
    return this.#cells.length;
  }

  /** The first column that is not blank, or -1. */
  get indent(): number {
    return this.#cells.findIndex((cell) => cell !== Cell.Blank);
  }

  /** What a cell shows. A tab or a wide character is in its first cell, and leaves the rest "". */
  textAt(column: number): string {
    const cell = this.#cells[column];
    if (cell >= Cell.Cluster) return this.#clusters[cell - Cell.Cluster];
    return cell === Cell.Covered ? "" : String.fromCharCode(cell);
  }

  styleAt(column: number): Style {
    return this.#styles[column] ?? PLAIN;
  }

  /** What the row shows from `column` on. */
  textFrom(column: number): string {
    const cells = this.#cells;
    const units = new Array<number>(cells.length - column);
    let count = 0;
    for (let at = column; at < cells.length; at++) {
      if (cells[at] >= Cell.Cluster) {
        const cluster = this.textAt(at);
        for (let i = 0; i < cluster.length; i++) units[count++] = cluster.charCodeAt(i);
      } else if (cells[at] !== Cell.Covered) units[count++] = cells[at];
    }
    units.length = count;
    return fromUnits(units);
  }

  /** Writes `line.slice(start, end)` from `column` on, and returns the column after it. */
  write(column: number, line: string, start: number, end: number, style: Style): number {
    const cells = this.#cells;
    const isPlain = style === PLAIN && this.#styles.length === 0;
    for (let at = start; at < end; at++) {
      let point = line.charCodeAt(at);
      if (point >= 0xd800 && (point = line.codePointAt(at)!) > 0xffff) at++;
      const width = pointWidth(point);
      if (width === 1 && isPlain && point <= 0xffff && this.#isFree(column)) {
        cells[column++] = point;
      } else if (width > 0 || !this.#addMark(column, point)) {
        const cell = point > 0xffff ? this.#cluster(String.fromCodePoint(point)) : point;
        column = this.#put(column, cell, Math.max(1, width), style);
      }
    }
    return column;
  }

  /** A tab stays a tab at the end of the row. Over text, it only moves. */
  tab(column: number, style: Style): number {
    const width = TAB_STOP - column % TAB_STOP;
    return column < this.width ? column + width : this.#put(column, Cell.Tab, width, style);
  }

  /** Blanks the columns from `start` up to `end`. */
  erase(start: number, end: number): void {
    if (start >= this.width) return;
    this.#breakAt(start);
    if (end >= this.width) {
      this.#cells.length = start;
      this.#styles.length = Math.min(this.#styles.length, start);
    } else if (end - start <= MAX_EDITED_WIDTH) {
      this.#breakAt(end);
      this.#cells.fill(Cell.Blank, start, end);
      this.#styles.fill(undefined, start, end);
    }
  }

  /** Takes `removed` cells out at `column`, and puts `inserted` blanks in. */
  shift(column: number, removed: number, inserted: number): void {
    if (column >= this.width || this.width > MAX_EDITED_WIDTH) return;
    this.#breakAt(column);
    this.#breakAt(column + removed);
    this.#cells.splice(column, removed, ...Array<number>(inserted).fill(Cell.Blank));
    if (column < this.#styles.length) this.#styles.splice(column, removed, ...Array<undefined>(inserted));
  }

  /** Whether a narrow character can go here with no effect on its neighbours. */
  #isFree(column: number): boolean {
    const cells = this.#cells;
    if (column >= cells.length) return column === cells.length;
    return cells[column] !== Cell.Covered && (column + 1 === cells.length || cells[column + 1] !== Cell.Covered);
  }

  #cluster(text: string): number {
    return Cell.Cluster + this.#clusters.push(text) - 1;
  }

  /** Joins a mark to the character before `column`, and says whether there is one. */
  #addMark(column: number, point: number): boolean {
    let base = column - 1;
    if (base < 0 || base >= this.width) return false;
    while (this.#cells[base] === Cell.Covered) base--;
    this.#cells[base] = this.#cluster(this.textAt(base) + String.fromCodePoint(point));
    return true;
  }

  #put(column: number, cell: number, width: number, style: Style): number {
    while (this.width < column) this.#cells.push(Cell.Blank);
    this.#breakAt(column);
    this.#breakAt(column + width);
    for (let i = 0; i < width; i++) {
      this.#cells[column + i] = i === 0 ? cell : Cell.Covered;
      if (style !== PLAIN || column + i < this.#styles.length) this.#styles[column + i] = style;
    }
    return column + width;
  }

  /** Turns a tab or wide character that straddles the left edge of `column` into blanks. */
  #breakAt(column: number): void {
    const cells = this.#cells;
    if (column >= cells.length || cells[column] !== Cell.Covered) return;
    let start = column;
    while (cells[start] === Cell.Covered) start--;
    cells[start] = Cell.Blank;
    for (let at = start + 1; at < cells.length && cells[at] === Cell.Covered; at++) cells[at] = Cell.Blank;
  }
}
