import { Byte, Is, skip } from "./characters.ts";
import { type Finder, HEX_DIGITS } from "./finder.ts";
import { token } from "./token.ts";

const NUMBER = token("pointers.number");
const LETTER = token("pointers.letter");
const X = token("pointers.x");

/** `0x1f`, `0xffff00008000abcd`. */
export const pointer: Finder = {
  group: "pointers",
  first: "0",
  find: (scanner, bytes, start, end): number => {
    if ((bytes[start + 1] | 0x20) !== Byte.LowerX || end === start + 2 || skip(bytes, start + 2, Is.Hex) < end) {
      return 0;
    }
    scanner.cut(start, NUMBER);
    scanner.cut(start + 1, X);
    return scanner.markMixed(start + 2, end, NUMBER, LETTER, LETTER);
  },
};

/** `c0a01f00`, `00008000`: 32 or 64 bits as the kernel prints them, where they are no decimal number. */
export const barePointer: Finder = {
  group: "pointers",
  first: HEX_DIGITS,
  all: Is.Hex,
  lengths: [8, 16],
  find: (scanner, bytes, start, end): number => {
    const isDecimal = bytes[start] !== Byte.Zero && skip(bytes, start, Is.Digit) === end;
    return isDecimal ? 0 : scanner.markMixed(start, end, NUMBER, LETTER, LETTER);
  },
};
