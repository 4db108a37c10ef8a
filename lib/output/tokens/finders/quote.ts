import { Byte, Is, is } from "./characters.ts";
import type { Finder } from "./finder.ts";
import { token } from "./token.ts";

const QUOTE = token("quotes.style");

/** Where the quote that opens at `open` closes, or 0. A backslash escapes. */
export function closingQuote(bytes: Uint8Array, open: number): number {
  for (let at = open + 1; bytes[at] !== Byte.LineEnd; at++) {
    if (bytes[at] === bytes[open]) return at;
    if (bytes[at] === Byte.Backslash && bytes[at + 1] !== Byte.LineEnd) at++;
  }
  return 0;
}

/** Text between two of the same mark. A theme may name other marks. The tokens inside keep their colours. */
export const quote: Finder = {
  group: "quotes",
  first: `"'`,
  find: (scanner, bytes, open): number => {
    const mayBeApostrophe = bytes[open] === Byte.Apostrophe;
    if (scanner.ground !== 0 || bytes[open - 1] === Byte.Backslash) return 0;
    if (mayBeApostrophe && is(bytes[open - 1], Is.Word)) return 0;
    const close = closingQuote(bytes, open);
    if (close === 0 || mayBeApostrophe && is(bytes[close + 1], Is.Word)) return 0;
    scanner.cut(open, QUOTE);
    const reached = scanner.scanInside(open + 1, close, QUOTE);
    return reached > close ? reached : scanner.mark(close, close + 1, QUOTE);
  },
};
