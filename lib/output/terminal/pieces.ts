import { characterWidth } from "../../record/terminal/row.ts";
import { styleChange } from "./palette.ts";

/** A stretch of text in one style. A painted line is a list of them. */
export interface Piece {
  readonly text: string;
  /** SGR parameters; empty for plain text. */
  readonly sgr: string;
}

/** A stretch of a text, and its SGR parameters. */
export interface Painted {
  readonly start: number;
  readonly end: number;
  readonly sgr: string;
}

/** Cuts a text at its spans, which are in order. What lies between them gets `ground`. */
export function piecesOf(text: string, spans: readonly Painted[], ground: string): Piece[] {
  const pieces: Piece[] = [];
  let at = 0;
  for (const { start, end, sgr } of spans) {
    pieces.push({ text: text.slice(at, start), sgr: ground }, { text: text.slice(start, end), sgr });
    at = end;
  }
  pieces.push({ text: text.slice(at), sgr: ground });
  return pieces;
}

/** The text without its colours. */
export function plainText(pieces: readonly Piece[]): string {
  return pieces.map((piece) => piece.text).join("");
}

/** The text with its colours. It leaves the terminal plain, so that any line can be cut out or paged to. */
export function ansiText(pieces: readonly Piece[]): string {
  let [ansi, current] = ["", ""];
  for (const { text, sgr } of pieces) {
    if (text === "") continue;
    ansi += styleChange(current, sgr) + text;
    current = sgr;
  }
  return ansi + styleChange(current, "");
}

/** The pieces without the first `offset` of their text. */
export function piecesFrom(pieces: readonly Piece[], offset: number): Piece[] {
  return pieces.map(({ text, sgr }) => {
    const rest = text.slice(Math.max(0, offset));
    offset -= text.length;
    return { text: rest, sgr };
  });
}

/** The number of columns that text without tabs takes. */
export function textWidth(text: string): number {
  let width = 0;
  for (const character of text) width += characterWidth(character);
  return width;
}

/** The number of rows that a line takes on a terminal that wraps at `columns`. */
export function rowCount(text: string, columns: number): number {
  let [rows, column] = [1, 0];
  for (const character of text) {
    // A tab stops at the margin, and a wide character that would straddle it goes to the next row.
    if (character === "\t") {
      column = Math.max(column, Math.min(columns - 1, column + 8 - column % 8));
      continue;
    }
    const width = characterWidth(character);
    if (column + width > columns) [rows, column] = [rows + 1, 0];
    column += width;
  }
  return rows;
}

/** The sequence that blanks the cursor's row and those above it, and leaves the cursor at the start of the first. */
export function eraseRows(count: number): string {
  return `\r${"\x1b[K\x1b[A".repeat(count - 1)}\x1b[K`;
}
