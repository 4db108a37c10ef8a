import { Byte, Is, is, isJoined, skip } from "./characters.ts";
import { type Finder, HEX_DIGITS } from "./finder.ts";
import { token } from "./token.ts";
import { dottedQuadEnd, prefixLengthEnd } from "./ipv4.ts";

const NUMBER = token("ipv6.number");
const LETTER = token("ipv6.letter");
const SEPARATOR = token("ipv6.separator");

/** Eight groups, or fewer around one `::`. */
function addressEnd(bytes: Uint8Array, at: number): number {
  let groups = 0;
  let isShortened = false;
  while (groups < 8) {
    if (bytes[at] === Byte.Colon && bytes[at + 1] === Byte.Colon && !isShortened) {
      isShortened = true;
      at += 2;
    } else if (groups > 0) {
      if (bytes[at] !== Byte.Colon || !is(bytes[at + 1], Is.Hex)) break;
      at++;
    }
    const end = skip(bytes, at, Is.Hex);
    if (end === at) break;
    if (end > at + 4) return 0;
    const quadEnd = bytes[end] === Byte.Dot ? dottedQuadEnd(bytes, at) : 0;
    groups += quadEnd === 0 ? 1 : 2;
    at = quadEnd || end;
  }
  return (isShortened ? groups > 0 : groups === 8) && !is(bytes[at], Is.Word) ? at : 0;
}

/** `fe80::1`, `::1`, `2001:db8::/32`, `::ffff:10.0.0.1`; not `std::bad` or `Face::add`. */
export const ipv6: Finder = {
  group: "ipv6",
  first: `${HEX_DIGITS}:`,
  next: ":",
  lengths: [1, 2, 3, 4],
  find: (scanner, bytes, start): number => {
    const end = addressEnd(bytes, start);
    if (end === 0 || is(bytes[start - 1], Is.Word) || isJoined(bytes, start, Byte.Colon, Is.Digit)) return 0;
    let digit = start;
    while (digit < end && !is(bytes[digit], Is.Digit)) digit++;
    if (digit === end) return 0;
    return scanner.markMixed(start, prefixLengthEnd(bytes, end), NUMBER, LETTER, SEPARATOR);
  },
};
