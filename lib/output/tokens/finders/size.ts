import { Byte, goesOn, hasText, Is, is, isJoined, skip, skipDecimal } from "./characters.ts";
import { DIGITS, type Finder } from "./finder.ts";
import { token } from "./token.ts";
import { WordTable } from "./word_table.ts";

const VALUE = token("sizes.value");
const UNIT = token("sizes.unit");

const enum Stands {
  Attached = 1,
  Anywhere = 2,
}

const UNITS = new WordTable([
  { value: Stands.Attached, words: "k K M G T Ki Mi Gi Ti" },
  { value: Stands.Anywhere, words: "B kB KB MB GB TB PB kiB KiB MiB GiB TiB PiB kb Kb Mb Gb" },
  { value: Stands.Anywhere, words: "byte bytes Byte Bytes kbytes KBytes MBytes" },
  { value: Stands.Anywhere, words: "bps kbps Kbps Mbps Gbps kbit Kbit Mbit Gbit" },
]);

/** `512 MiB`, `64K`, `4096 bytes`, `8.9 MB/s`. */
export const size: Finder = {
  group: "sizes",
  first: DIGITS,
  find: (scanner, bytes, start): number => {
    const valueEnd = skipDecimal(bytes, start);
    const unit = bytes[valueEnd] === Byte.Space ? valueEnd + 1 : valueEnd;
    let end = skip(bytes, unit, Is.Letter);
    if (end === unit || UNITS.get(bytes, unit, end) < (unit > valueEnd ? Stands.Anywhere : Stands.Attached)) return 0;
    if (is(bytes[end], Is.Word) || bytes[end] === Byte.Equals || isJoined(bytes, start, Byte.Dot, Is.Digit)) return 0;
    // `1B` is also a byte, as in the address `00:1B.0`.
    const mayBeHex = bytes[start - 1] === Byte.Colon || bytes[start] === Byte.Zero && valueEnd > start + 1;
    if (mayBeHex && skip(bytes, start, Is.Hex) === end) return 0;
    if (hasText(bytes, end, "/s") && !goesOn(bytes, end + 2, Byte.Slash)) end += 2;
    scanner.cut(start, VALUE);
    return scanner.mark(valueEnd, end, UNIT);
  },
};
