import { Byte, Is, is, isJoined, skip } from "../characters.ts";
import { DIGITS, type Finder } from "../finder.ts";
import { token } from "../token.ts";

const NUMBER = token("numbers.style");

/** `42`, `3.14`, `5.10.0`; not the digits of `v1.2` or `eth0.100`. */
export const number: Finder = {
  group: "numbers",
  first: DIGITS,
  all: Is.Digit,
  find(scanner, bytes, start, end): number {
    if (isJoined(bytes, start, Byte.Dot, Is.Digit)) return 0;
    while (bytes[end] === Byte.Dot) {
      const after = skip(bytes, end + 1, Is.Digit);
      if (after === end + 1 || is(bytes[after], Is.Word)) break;
      end = after;
    }
    return scanner.mark(start, end, NUMBER);
  },
};
