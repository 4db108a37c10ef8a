import { Byte, Is, is, isJoined, skip, valueOf } from "./characters.ts";
import { DIGITS, type Finder } from "./finder.ts";
import { token } from "./token.ts";

const NUMBER = token("ipv4.number");
const SEPARATOR = token("ipv4.separator");

/** The end of the four numbers of an address at `at`, or 0. */
export function dottedQuadEnd(bytes: Uint8Array, at: number): number {
  for (let count = 1; count <= 4; count++) {
    const start = count === 1 ? at : at + 1;
    at = skip(bytes, start, Is.Digit);
    if (at === start || at > start + 3 || valueOf(bytes, start, at) > 255) return 0;
    const hasMore = bytes[at] === Byte.Dot && is(bytes[at + 1], Is.Digit);
    if (hasMore === (count === 4)) return 0;
  }
  return is(bytes[at], Is.Word) ? 0 : at;
}

/** The end of a `/24` at `at`; `at` if there is none. */
export function prefixLengthEnd(bytes: Uint8Array, at: number): number {
  const end = bytes[at] === Byte.Slash ? skip(bytes, at + 1, Is.Digit) : at;
  const isWhole = !is(bytes[end], Is.Word) && !(bytes[end] === Byte.Dot && is(bytes[end + 1], Is.Digit));
  return end > at + 1 && end <= at + 4 && isWhole ? end : at;
}

/** `192.168.0.1`, `10.0.0.0/8`. */
export const ipv4: Finder = {
  group: "ipv4",
  first: DIGITS,
  next: ".",
  all: Is.Digit,
  lengths: [1, 2, 3],
  find: (scanner, bytes, start): number => {
    const end = dottedQuadEnd(bytes, start);
    if (end === 0 || isJoined(bytes, start, Byte.Dot, Is.Digit)) return 0;
    return scanner.markMixed(start, prefixLengthEnd(bytes, end), NUMBER, NUMBER, SEPARATOR);
  },
};
