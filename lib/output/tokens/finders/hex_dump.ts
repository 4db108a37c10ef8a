import { Byte, Is, is, skip } from "./characters.ts";
import { type Finder, HEX_DIGITS } from "./finder.ts";
import { token } from "./token.ts";

const VALUE = token("hex_dumps.style");
const ZERO = token("hex_dumps.zero");

/** Where the group after the one that ends at `end` begins, or 0. Dumps put two spaces in their middle. */
function nextGroup(bytes: Uint8Array, end: number, width: number): number {
  if (bytes[end] !== Byte.Space) return 0;
  const start = bytes[end + 1] === Byte.Space ? end + 2 : end + 1;
  const after = bytes[start + width];
  return skip(bytes, start, Is.Hex) === start + width && !is(after, Is.Word) && after !== Byte.Colon ? start : 0;
}

/** Four or more groups of one width, like `de ad be ef`. It takes eight if all could be decimal. Zeros recede. */
export const hexDump: Finder = {
  group: "hex_dumps",
  first: HEX_DIGITS,
  next: " ",
  all: Is.Hex,
  lengths: [2, 4, 8, 16],
  find: (scanner, bytes, start, end): number => {
    const width = end - start;
    let groups = 0;
    let isHex = false;
    for (let at = start; at !== 0 && groups < 8; at = nextGroup(bytes, at + width, width)) {
      groups++;
      if (bytes[at] === Byte.Zero || skip(bytes, at, Is.Digit) < at + width) isHex = true;
    }
    if (groups < 4 || groups < 8 && !isHex) return 0;
    for (let at = start; at !== 0; at = nextGroup(bytes, end, width)) {
      let nonZero = at;
      while (bytes[nonZero] === Byte.Zero) nonZero++;
      end = at + width;
      scanner.cut(at, nonZero === end ? ZERO : VALUE);
    }
    return scanner.close(end);
  },
};
