import { eastAsianWidth } from "get-east-asian-width";
import { fromUnits, unitRoom } from "../../base/text/from_units.ts";
import { isControl } from "./escapes.ts";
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

/** How far a unit moves the cursor, for the two sorts that need no care. */
const enum Step {
  Idle = 0,
  Narrow = 1,
  Other = 2,
}

/** `Other` also stands for a unit that was not met yet. */
const steps = new Uint8Array(0x10000).fill(Step.Other);

const FIRST_CELLS = 1024;
/** The cells of a row that is done with, all blank. To make new ones takes longer than to fill them. */
let spareCells: Int32Array | undefined;

/** One row of a terminal, of any width. */
export class Row {
  /** Those past the width are blank. */
  #cells: Int32Array;
  #width = 0;
  readonly #clusters: string[] = [];
  #clusterUnits = 0;
  /** Only the cells that have a style. */
  readonly #styles: (Style | undefined)[] = [];

  /** Only a line's first row `isRoomy`, since a hostile line may visit very many. */
  constructor(isRoomy: boolean) {
    this.#cells = isRoomy ? spareCells ?? new Int32Array(FIRST_CELLS).fill(Cell.Blank) : new Int32Array(0);
    if (isRoomy) spareCells = undefined;
  }

  get width(): number {
    return this.#width;
  }

  /** The first column that is not blank, or -1. */
  get indent(): number {
    return this.#cells.findIndex((cell) => cell !== Cell.Blank);
  }

  /** Hands its cells on to a later row. It must not be used after this. */
  release(): void {
    const { length } = this.#cells;
    if (length >= FIRST_CELLS && length <= 4 * MAX_EDITED_WIDTH) {
      spareCells = this.#cells.fill(Cell.Blank, 0, this.#width);
    }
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
    const units = unitRoom(this.#width + this.#clusterUnits);
    let count = 0;
    for (let at = column, end = this.#width; at < end; at++) {
      const cell = cells[at];
      if (cell >= Cell.Cluster) {
        const cluster = this.textAt(at);
        for (let i = 0; i < cluster.length; i++) units[count++] = cluster.charCodeAt(i);
      } else if (cell !== Cell.Covered) units[count++] = cell;
    }
    return fromUnits(units, count);
  }

  /** Writes `line.slice(start, end)` but for its controls from `column` on, and returns the column after it. */
  write(column: number, line: string, start: number, end: number, style: Style): number {
    const isPlain = style === PLAIN && this.#styles.length === 0;
    for (let at = start; at < end; at++) {
      if (isPlain) {
        // The fast path, for narrow characters that leave their neighbours alone. It does not branch on whether a unit
        // is idle, which in line noise the processor would often guess wrong.
        const [cells, from] = [this.#reserve(column + end - at), column];
        for (; at < end; at++) {
          const unit = line.charCodeAt(at);
          const step = steps[unit];
          const old = cells[column];
          if (step === Step.Other || old === Cell.Covered || cells[column + 1] === Cell.Covered) break;
          cells[column] = old ^ (old ^ unit) & -step;
          column += step;
        }
        if (column > from && column > this.#width) this.#width = column;
        if (at === end) break;
      }
      const point = line.codePointAt(at)!;
      if (point > 0xffff) at++;
      column = this.#writeOne(column, point, style);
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
      this.#cells.fill(Cell.Blank, start, this.#width);
      this.#width = start;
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
    const rest = Math.min(column + removed, this.#width);
    const width = this.#width - (rest - column) + inserted;
    this.#reserve(width).copyWithin(column + inserted, rest, this.#width)
      .fill(Cell.Blank, column, column + inserted).fill(Cell.Blank, width, this.#width);
    this.#width = width;
    if (column < this.#styles.length) this.#styles.splice(column, removed, ...Array<undefined>(inserted));
  }

  /** The cells, with at least one more than `width`. */
  #reserve(width: number): Int32Array {
    if (width >= this.#cells.length) {
      const larger = new Int32Array(2 * width + 1).fill(Cell.Blank);
      larger.set(this.#cells);
      this.#cells = larger;
    }
    return this.#cells;
  }

  #writeOne(column: number, point: number, style: Style): number {
    if (isControl(point)) {
      steps[point] = Step.Idle;
      return column;
    }
    const width = pointWidth(point);
    if (width === 1 && (point < 0xd800 || point > 0xdfff && point <= 0xffff)) steps[point] = Step.Narrow;
    if (width === 0 && this.#addMark(column, point)) return column;
    const cell = point > 0xffff ? this.#cluster(String.fromCodePoint(point)) : point;
    return this.#put(column, cell, Math.max(1, width), style);
  }

  #cluster(text: string): number {
    // A new cluster has at most two units more than the cell that it replaces.
    this.#clusterUnits += 2;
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
    this.#reserve(column + width);
    this.#breakAt(column);
    this.#breakAt(column + width);
    for (let i = 0; i < width; i++) {
      this.#cells[column + i] = i === 0 ? cell : Cell.Covered;
      if (style !== PLAIN || column + i < this.#styles.length) this.#styles[column + i] = style;
    }
    this.#width = Math.max(this.#width, column + width);
    return column + width;
  }

  /** Turns a tab or wide character that straddles the left edge of `column` into blanks. */
  #breakAt(column: number): void {
    const cells = this.#cells;
    if (column >= this.#width || cells[column] !== Cell.Covered) return;
    let start = column;
    while (cells[start] === Cell.Covered) start--;
    cells[start] = Cell.Blank;
    for (let at = start + 1; cells[at] === Cell.Covered; at++) cells[at] = Cell.Blank;
  }
}
