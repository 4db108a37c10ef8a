import { columnAfter } from "../../input/capture/row_moves.ts";
import type { ScreenSize } from "../terminal/live_view.ts";
import { textWidth } from "../terminal/pieces.ts";
import type { TerminalModes } from "./terminal_modes.ts";
import { isText } from "./token_reader.ts";

/** No program pauses this long while it draws one picture. */
const PAUSE_MS = 300;

interface Cursor {
  row: number;
  column: number;
  /** Whether `row` is the screen's own, from 1. If not, it counts from the row on which the program began. */
  isPlaced: boolean;
}

/**
 * Follows the cursor while a program draws, to tell when the board is back to printing lines. Few programs say so: on
 * a vt100 there is no second screen to leave. So the sign is a line feed to a row below all that was drawn, where a time
 * column can hurt nothing. After a jump that alone is not enough, for `top` draws each picture from top to bottom.
 */
export class ProgramWatch {
  readonly #modes: TerminalModes;
  readonly #size: () => ScreenSize;
  #cursor: Cursor;
  #saved: Cursor | undefined;
  #lowestDrawn: number;
  #lastAt = Infinity;
  /** Since the last jump. */
  #hasPaused = false;
  #scrolledRows = 0;

  /** `column` is where the cursor is, on a row that `hasText` or is blank. */
  constructor(modes: TerminalModes, size: () => ScreenSize, column: number, hasText: boolean) {
    this.#modes = modes;
    this.#size = size;
    this.#cursor = { row: 0, column, isPlaced: false };
    this.#lowestDrawn = hasText ? 0 : -Infinity;
  }

  /** Whether the cursor is at the start of a row with nothing drawn on it or below it, as far as is known. */
  get isAtFreshRow(): boolean {
    const { row, column, isPlaced } = this.#cursor;
    return column === 0 && !isPlaced && row >= -1 && this.#lowestDrawn === -Infinity && !this.#modes.isAlternate;
  }

  /** How far the cursor is above the lowest row that was drawn on. */
  get rowsAbove(): number {
    return Math.max(0, this.#lowestDrawn - this.#cursor.row);
  }

  take(token: string, at: number): void {
    this.#notePause(at);
    const cursor = this.#cursor;
    const { columns, rows } = this.#size();
    if (isText(token)) {
      for (cursor.column += textWidth(token); cursor.column > columns; cursor.column -= columns) cursor.row++;
      if (cursor.isPlaced) cursor.row = Math.min(cursor.row, rows);
      this.#lowestDrawn = Math.max(this.#lowestDrawn, cursor.row);
    } else if (token === "\x1b7" || token === "\x1b[s") {
      this.#saved = { ...cursor };
    } else if (token === "\x1b8" || token === "\x1b[u") {
      this.#jump(this.#saved ?? cursor);
    } else {
      cursor.column = Math.min(columns, columnAfter(cursor.column, token) ?? cursor.column);
      this.#moveOrErase(token, rows);
    }
  }

  /** Takes a line feed, and says whether the program is over with it. */
  feedsLine(returns: boolean, at: number): boolean {
    this.#notePause(at);
    const [cursor, { rows }] = [this.#cursor, this.#size()];
    const [top, bottom] = this.#modes.region ?? [1, rows];
    if (returns) cursor.column = 0;
    const scrolls = cursor.isPlaced ? cursor.row === Math.min(bottom, rows) : cursor.row >= 0;
    if (scrolls) this.#scrolledRows++;
    const isBelowAll = cursor.row >= this.#lowestDrawn;
    if (!(scrolls && cursor.isPlaced)) cursor.row++;
    if (!isBelowAll || cursor.column > 0 || top > 1 || this.#modes.isAlternate) return false;
    // A board that was reset never takes its modes back.
    if (this.#modes.suggestsProgram) return this.#scrolledRows > rows;
    return scrolls || !cursor.isPlaced || this.#hasPaused;
  }

  #notePause(at: number): void {
    this.#hasPaused ||= at - this.#lastAt > PAUSE_MS;
    this.#lastAt = at;
  }

  #moveOrErase(token: string, rows: number): void {
    const [, first, second, final] = /^\x1b\[(\d*)(?:;(\d*))?([ABEFHJdefr])$/.exec(token) ??
      { "\x1bM": ["", "", "", "A"], "\x1bD": ["", "", "", "B"], "\x1bE": ["", "", "", "E"] }[token] ?? [];
    if (final === undefined) return;
    const { row, column, isPlaced } = this.#cursor;
    const count = Number(first) || 1;
    if (final === "J") {
      if (first === "2") this.#lowestDrawn = isPlaced ? 0 : -Infinity;
      else if (first !== "1") this.#lowestDrawn = Math.min(this.#lowestDrawn, column === 0 ? row - 1 : row);
    } else if (final === "r") {
      this.#jump({ row: 1, column: 0, isPlaced: true });
    } else if ("Hfd".includes(final)) {
      const to = final === "d" ? column : (Number(second) || 1) - 1;
      this.#jump({ row: Math.min(count, rows), column: to, isPlaced: true });
    } else {
      const to = "AF".includes(final) ? row - count : row + count;
      const within = isPlaced ? Math.max(1, Math.min(to, rows)) : to;
      this.#jump({ row: within, column: "EF".includes(final) ? 0 : column, isPlaced });
    }
  }

  #jump(to: Cursor): void {
    // Rows that were counted the other way say nothing any more.
    if (to.isPlaced !== this.#cursor.isPlaced && this.#lowestDrawn > -Infinity) this.#lowestDrawn = 0;
    this.#cursor = { ...to };
    this.#hasPaused = false;
    this.#scrolledRows = 0;
  }
}
