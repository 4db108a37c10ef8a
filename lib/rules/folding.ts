/** The spelling in which literals are compared with lines: lower case, every digit a 0, and all of non-ASCII alike. */

/** In a literal: the start of the text. */
export const START = "\n";
/** At either end of a literal: an end of the text, or a character that is no part of a word. */
export const EDGE = "\x01";

/** The folded form of each character code; index it with `Math.min(code, 127)`. */
export const FOLDED: Uint8Array = Uint8Array.from({ length: 128 }, (_, code) => {
  if (code >= 0x30 && code <= 0x39) return 0x30;
  if (code >= 0x41 && code <= 0x5a) return code + 0x20;
  return code === 0x0a || code === 0x01 ? 0x7f : code;
});

/** Five bits for each character code: 0 unless it can be part of a word. */
export const WORD_BITS: Uint8Array = FOLDED.map((code) => {
  if (code >= 0x61 && code <= 0x7a) return code - 0x60;
  return code === 0x30 ? 27 : code === 0x5f ? 28 : 0;
});

/** Literals are looked up by this many characters. One that is not at the start may be one shorter, but no more. */
export const GRAM = 4;
