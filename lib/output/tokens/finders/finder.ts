import type { Group } from "../../theme/default_styles.ts";
import type { Is } from "./characters.ts";

/** What a finder may ask of the scanner, which describes each method. */
export interface Cutter {
  readonly ground: number;
  cut(place: number, token: number): void;
  close(place: number): number;
  mark(start: number, end: number, token: number): number;
  markMixed(start: number, end: number, digit: number, letter: number, other: number): number;
  scanInside(start: number, end: number, ground: number): number;
}

/**
 * Finds one kind of token. The scanner stops at each word and each symbol, and asks only the finders whose
 * description fits it, so most words cost no call at all.
 */
export interface Finder {
  readonly group: Group;
  /** The characters that the word may begin with, or the symbols to stop at. */
  readonly first: string;
  /** The characters that may follow the word or symbol. */
  readonly next?: string;
  /** A class that all of the word is in. */
  readonly all?: Is.Digit | Is.Hex | Is.Upper | Is.Letter;
  /** The lengths that the word may have, all below 20. */
  readonly lengths?: readonly number[];
  /** The only words that it wants. */
  readonly words?: readonly string[];
  /**
   * Marks the token at the word or symbol from `start` to `end`, and returns where it ends; or marks nothing and
   * returns 0. To keep the pass linear, a finder that fails must not have read far past the next place it is asked.
   */
  find(scanner: Cutter, bytes: Uint8Array, start: number, end: number): number;
}

/** For a `WordTable`: words with spaces between them, and their value, which is not 0. */
export interface Words {
  readonly value: number;
  readonly words: string;
}

export const DIGITS = "0123456789";
export const HEX_DIGITS = `${DIGITS}abcdefABCDEF`;
export const CAPITALS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
export const LETTERS: string = CAPITALS + CAPITALS.toLowerCase();
