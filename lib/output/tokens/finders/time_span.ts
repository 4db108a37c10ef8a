import { Byte, hasText, Is, is, isJoined, skip, skipDecimal } from "./characters.ts";
import { DIGITS, type Finder } from "./finder.ts";
import { token } from "./token.ts";
import { WordTable } from "./word_table.ts";

const VALUE = token("durations.value");
const SEPARATOR = token("durations.separator");
const UNIT = token("durations.unit");

const enum Stands {
  Attached = 1,
  Anywhere = 2,
}

const UNITS = new WordTable([
  { value: Stands.Attached, words: "m h d" },
  { value: Stands.Anywhere, words: "ns us ms s nsec nsecs usec usecs msec msecs sec secs min mins hr hrs" },
  {
    value: Stands.Anywhere,
    words: "nanoseconds microseconds milliseconds second seconds minute minutes hour hours day days",
  },
]);

/** The end of the unit that follows the number ending at `at`, or 0. */
function unitEnd(bytes: Uint8Array, at: number): number {
  const start = bytes[at] === Byte.Space ? at + 1 : at;
  // The micro sign, and the Greek letter.
  if (bytes[start] >= 0xc2) {
    return hasText(bytes, start, "\xc2\xb5s") || hasText(bytes, start, "\xce\xbcs") ? start + 3 : 0;
  }
  const end = skip(bytes, start, Is.Letter);
  if (end === start || bytes[end] === Byte.Equals) return 0;
  return UNITS.get(bytes, start, end) >= (start > at ? Stands.Anywhere : Stands.Attached) ? end : 0;
}

/** `150ms`, `3.5 s`, `1h30m`, `20 seconds`. */
export const duration: Finder = {
  group: "durations",
  first: DIGITS,
  find: (scanner, bytes, start): number => {
    let end = start;
    do end = unitEnd(bytes, skipDecimal(bytes, end)); while (end !== 0 && end < start + 40 && is(bytes[end], Is.Digit));
    if (end === 0 || is(bytes[end], Is.Word) || isJoined(bytes, start, Byte.Dot, Is.Digit)) return 0;
    // `2d` is also a byte, as in the address `00:2d.0`.
    const mayBeHex = bytes[start] === Byte.Zero || bytes[start - 1] === Byte.Colon || bytes[end] === Byte.Colon;
    if (mayBeHex && skip(bytes, start, Is.Hex) === end) return 0;
    for (let at = start; at < end; at = unitEnd(bytes, at)) {
      const point = skip(bytes, at, Is.Digit);
      scanner.cut(at, VALUE);
      at = skipDecimal(bytes, at);
      if (at > point) {
        scanner.cut(point, SEPARATOR);
        scanner.cut(point + 1, VALUE);
      }
      scanner.cut(at, UNIT);
    }
    return scanner.close(end);
  },
};
