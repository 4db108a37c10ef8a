import { Byte, Is, is, skip } from "./characters.ts";
import { type Finder, HEX_DIGITS } from "./finder.ts";
import { token } from "./token.ts";

const NUMBER = token("uuids.number");
const LETTER = token("uuids.letter");
const SEPARATOR = token("uuids.separator");

/** `123e4567-e89b-12d3-a456-426614174000`. */
export const uuid: Finder = {
  group: "uuids",
  first: HEX_DIGITS,
  next: "-",
  all: Is.Hex,
  lengths: [8],
  find: (scanner, bytes, start, end): number => {
    for (let group = 2; group <= 5; group++) {
      const length = group === 5 ? 12 : 4;
      if (bytes[end] !== Byte.Dash || skip(bytes, end + 1, Is.Hex) !== end + 1 + length) return 0;
      end += 1 + length;
    }
    return is(bytes[end], Is.Word) ? 0 : scanner.markMixed(start, end, NUMBER, LETTER, SEPARATOR);
  },
};
