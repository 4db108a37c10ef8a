import { Byte, Is, is, skipBack } from "./characters.ts";
import type { Finder } from "./finder.ts";
import { token } from "./token.ts";

const KEY = token("key_value_pairs.key");
const SEPARATOR = token("key_value_pairs.separator");

/** The `root=` of `root=/dev/sda1`. The value is left to the other finders. */
export const keyValue: Finder = {
  group: "key_value_pairs",
  first: "=",
  find: (scanner, bytes, sign): number => {
    if (bytes[sign + 1] === Byte.Equals || !is(bytes[sign - 1], Is.Word)) return 0;
    let start = skipBack(bytes, sign, Is.Name);
    // A letter of two bytes, as in `größe=`, has its first byte two places back.
    while (bytes[start - 2] >= 0xc3 && bytes[start - 2] < 0xe0) start = skipBack(bytes, start - 2, Is.Name);
    if (start === sign || is(bytes[start], Is.Digit)) return 0;
    scanner.cut(start, KEY);
    return scanner.mark(sign, sign + 1, SEPARATOR);
  },
};
