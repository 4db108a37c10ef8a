import { Byte, Is, is, isJoined, skip } from "./characters.ts";
import { DIGITS, type Finder } from "./finder.ts";
import { token } from "./token.ts";

const NUMBER = token("numbers.style");

function exponentEnd(bytes: Uint8Array, at: number): number {
  if ((bytes[at] | 0x20) !== Byte.LowerE) return at;
  const digits = bytes[at + 1] === Byte.Dash || bytes[at + 1] === Byte.Plus ? at + 2 : at + 1;
  return is(bytes[digits], Is.Digit) ? skip(bytes, digits, Is.Digit) : at;
}

/** `42`, `3.14`, `2.5e-3`, `5.10.0`; not the digits of `v1.2` or `eth0.100`. */
export const bareNumber: Finder = {
  group: "numbers",
  first: DIGITS,
  all: Is.Digit,
  find: (scanner, bytes, start, end): number => {
    if (isJoined(bytes, start, Byte.Dot, Is.Digit)) return 0;
    while (bytes[end] === Byte.Dot) {
      const digitsEnd = skip(bytes, end + 1, Is.Digit);
      const after = exponentEnd(bytes, digitsEnd);
      if (digitsEnd === end + 1 || is(bytes[after], Is.Word)) break;
      end = after;
    }
    return scanner.mark(start, end, NUMBER);
  },
};
