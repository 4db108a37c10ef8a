/** Turns the bytes of one line into characters. Works in a browser. */
import { UserError } from "../errors/user_error.ts";
import { fromUnits, unitRoom } from "../text/from_units.ts";

/** Gives the characters for a line's bytes. */
export type Decode = (bytes: Uint8Array) => string;

// The Encoding Standard lacks the code pages of PC consoles, and Node's windows-1252 is really Latin-1.
const BOXES = "áíóúñÑªº¿";
const UPPER_HALVES: Readonly<Record<string, string>> = {
  "437": `ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒ${BOXES}⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐` +
    "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0",
  "850": `ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒ${BOXES}®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐` +
    "└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u00ad±‗¾¶§÷¸°¨·¹³²■\u00a0",
};
const WINDOWS_1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

/** What each byte is on its own. */
const STRAY_UNITS = new Uint16Array(256).map((_, byte) =>
  byte >= 0x80 && byte < 0xa0 ? WINDOWS_1252.charCodeAt(byte - 0x80) : byte
);

const utf16 = new TextDecoder("utf-16le", { ignoreBOM: true });

/** The length of the well-formed UTF-8 sequence of several bytes at `at`, or 0. */
function sequenceLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  const length = lead < 0xc2 || lead > 0xf4 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  if (length === 0 || at + length > bytes.length) return 0;
  const second = bytes[at + 1];
  if (second < (lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80)) return 0;
  if (second > (lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf)) return 0;
  for (let i = 2; i < length; i++) if ((bytes[at + i] & 0xc0) !== 0x80) return 0;
  return length;
}

/** Whether the bytes are well-formed UTF-8. */
export function isUtf8(bytes: Uint8Array): boolean {
  for (let at = 0; at < bytes.length;) {
    const length = bytes[at] < 0x80 ? 1 : sequenceLength(bytes, at);
    if (length === 0) return false;
    at += length;
  }
  return true;
}

/** How many of the bytes are left when a UTF-8 sequence that is cut off at their end is taken away. */
export function wholeCharacters(bytes: Uint8Array): number {
  for (let back = 1; back <= 3 && back <= bytes.length; back++) {
    const byte = bytes[bytes.length - back];
    if (byte < 0x80) break;
    if (byte >= 0xc2) return back < (byte < 0xe0 ? 2 : byte < 0xf0 ? 3 : 4) ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}

/** Reads UTF-8 where it is well-formed, and each other byte as Windows-1252. */
export function decodeMixed(bytes: Uint8Array): string {
  const units = unitRoom(bytes.length);
  let count = 0;
  for (let at = 0; at < bytes.length;) {
    const lead = bytes[at];
    // One test of both bytes, since in line noise the processor would guess wrong at each of two.
    const mayLead = at + 1 < bytes.length && ((lead << 8 | bytes[at + 1]) & 0xc0c0) === 0xc080;
    const length = mayLead ? sequenceLength(bytes, at) : 0;
    if (length === 0) {
      units[count++] = STRAY_UNITS[lead];
      at++;
      continue;
    }
    let point = lead & (0x7f >> length);
    for (let i = 1; i < length; i++) point = point << 6 | bytes[at + i] & 0x3f;
    if (point > 0xffff) units[count++] = 0xd7c0 + (point >> 10);
    units[count++] = point > 0xffff ? 0xdc00 | point & 0x3ff : point;
    at += length;
  }
  return fromUnits(units, count);
}

/** The standard name of an encoding that the user named. */
export function encodingName(label: string): string {
  const page = /^(?:cp|ibm|oem)?-?(437|850)$/i.exec(label)?.[1];
  if (page !== undefined) return page;
  for (const spelling of [label, label.replace(/^(latin|utf)-?/i, "$1-"), label.replace("-", "")]) {
    try {
      return new TextDecoder(spelling.replace(/^cp932$/i, "shift_jis").replace(/^cp936$/i, "gbk")).encoding;
    } catch {
      // The next spelling may be known.
    }
  }
  throw new UserError(`unknown encoding: ${label}`, "Try a name like cp437, latin2, koi8-r, shift_jis or utf-16le.");
}

/** The decoder for a named encoding. */
export function decoderFor(label: string): Decode {
  const name = encodingName(label);
  const upperHalf = UPPER_HALVES[name];
  if (upperHalf !== undefined) {
    return (bytes) => utf16.decode(Uint16Array.from(bytes, (b) => b < 0x80 ? b : upperHalf.charCodeAt(b - 0x80)));
  }
  const decoder = new TextDecoder(name, { ignoreBOM: true });
  return (bytes) => decoder.decode(bytes);
}
