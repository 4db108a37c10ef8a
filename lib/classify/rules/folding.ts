/** The spelling in which literals are compared with the bytes of a line: lower case, and every digit a 0. */
import { isSymbolByte } from "./folded_bytes.ts";

/** In a literal: the start of the text. */
export const START = "\n";
/** At either end of a literal: an end of the text, or a byte that is no part of a word. */
export const EDGE = "\x01";

/** The folded form of each byte. All that is not printable ASCII is alike, and no literal holds it. */
export const FOLDED: Uint8Array = new Uint8Array(256).map((_, byte) => {
  if (byte >= 0x30 && byte <= 0x39) return 0x30;
  if (byte >= 0x41 && byte <= 0x5a) return byte + 0x20;
  return byte === 0x09 || byte >= 0x20 && byte < 0x7f ? byte : 0;
});

/** A literal needs this many characters to be looked up. `START` counts, and edges do not. */
export const GRAM = 3;
/** It is cut to this many. */
export const LONGEST = 16;

/** Logs are full of these, so a literal that is a part of one spares few lines. */
export const COMMON_WORDS =
  " booting starting started loading systemd service device support found finished user with image clock info unknown -0- ";

/** Whether a literal is one symbol. */
export function isSymbol(literal: string): boolean {
  return literal.length === 1 && isSymbolByte(literal.charCodeAt(0));
}
