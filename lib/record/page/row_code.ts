/**
 * The code in which a page holds all that is known of a line but its text. Works in a browser.
 *
 * A comment is rows, then perhaps a space and a JSON array of values. A row is any operations, then one signed number:
 * the microseconds by which `t` moves, or `time` where there is no `t`. State carries over from row to row within a
 * chunk, so most rows are that number alone.
 *
 * A number is base 32, low digits first, in the characters `?` to `~`; the upper half means that more follow. A signed
 * number is doubled, and odd if negative. A reference is 0 for nothing, else a place in the chunk's list of values,
 * from 1; the place after the last takes the array's next value.
 */

/** Operations `0` to `9`, each with a reference, set the slot of that number until further notice. */
export const SLOTS = ["run", "src", "kind", "stage", "level", "class", "tag", "eol", "boot", "block"] as const;
export const FIRST_SLOT = 0x30;

/** The other operations, with what follows each. The last three hold for one row only. */
export const Op = {
  /** `#` signed: how far `n` is from the last one plus 1. */
  number: 0x23,
  /** `$` number: which of `HAS_T` and `HAS_TIME` hold. */
  clocks: 0x24,
  /** `=` signed: the microseconds by which `time` moves, besides what the row's number moves it. */
  skew: 0x3d,
  /** `+` reference: the offset of `time` from UTC, in minutes. */
  zone: 0x2b,
  /** `:` reference: the names of the fields, as a JSON array in a string. */
  fieldNames: 0x3a,
  /** `;` two numbers a field: its distance from the end of the one before, signed, and its length or `FieldSize`. */
  fieldPlaces: 0x3b,
  /**
   * `(` makes `prefix` 0; then `)` and `/` each add a binary digit to it, 0 and 1. They take no operand, so that a
   * release which does not know them passes over them.
   */
  noPrefix: 0x28,
  prefixZero: 0x29,
  prefixOne: 0x2f,
  /** `%` number: `dur` in microseconds. */
  duration: 0x25,
  /** `*` a count, then for each span of the log's own colours its distance, length and a reference to SGR parameters. */
  colours: 0x2a,
  /** `!` takes the array's next value: an object with all other keys. */
  rest: 0x21,
} as const;

export const HAS_T = 1;
export const HAS_TIME = 2;

/** A field reaches to the end of the line, or is not in it (then the distance is a reference), or is a length plus 2. */
export const FieldSize = { toEnd: 0, elsewhere: 1, least: 2 } as const;

export const FIRST_DIGIT = 0x3f;

/** Folds the sign into the lowest bit. */
export function foldSign(value: number): number {
  return value < 0 ? -2 * value - 1 : 2 * value;
}

/** Undoes `foldSign`. */
export function unfoldSign(value: number): number {
  return value % 2 === 0 ? value / 2 : -(value + 1) / 2;
}
