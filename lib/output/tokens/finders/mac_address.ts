import { Byte, Is, is, skip } from "./characters.ts";
import { type Finder, HEX_DIGITS } from "./finder.ts";
import { token } from "./token.ts";

const NUMBER = token("mac_addresses.number");
const LETTER = token("mac_addresses.letter");
const SEPARATOR = token("mac_addresses.separator");

/** `b8:27:eb:12:34:56`, the same with dashes, and Cisco's `b827.eb12.3456`. Longer chains, like fingerprints, too. */
export const macAddress: Finder = {
  group: "mac_addresses",
  first: HEX_DIGITS,
  next: ":-.",
  all: Is.Hex,
  lengths: [2, 4],
  find: (scanner, bytes, start, end): number => {
    const joiner = bytes[end];
    const width = end - start;
    if ((joiner === Byte.Dot) !== (width === 4)) return 0;
    let digits = width;
    while (bytes[end] === joiner && skip(bytes, end + 1, Is.Hex) === end + 1 + width) {
      if (is(bytes[end + 1 + width], Is.Word)) break;
      end += 1 + width;
      digits += width;
    }
    return digits < 12 ? 0 : scanner.markMixed(start, end, NUMBER, LETTER, SEPARATOR);
  },
};
