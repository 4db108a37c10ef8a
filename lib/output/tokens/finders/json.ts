import { Byte, Is, is, skip } from "./characters.ts";
import type { Cutter, Finder } from "./finder.ts";
import { token } from "./token.ts";
import { closingQuote } from "./quote.ts";

const KEY = token("json.key");
const STRING = token("json.string");
const QUOTE = token("json.quote_token");
const CURLY = token("json.curly_bracket");
const SQUARE = token("json.square_bracket");
const COMMA = token("json.comma");
const COLON = token("json.colon");

/** An object must begin with a key, and an array with a string or such an object. */
function opensJson(bytes: Uint8Array, start: number): boolean {
  let at = bytes[start] === Byte.OpenBracket ? skip(bytes, start + 1, Is.Blank) : start;
  const isObject = bytes[at] === Byte.OpenBrace;
  if (isObject) at = skip(bytes, at + 1, Is.Blank);
  const close = bytes[at] === Byte.Quote ? closingQuote(bytes, at) : 0;
  if (close === 0) return false;
  const next = bytes[skip(bytes, close + 1, Is.Blank)];
  return isObject ? next === Byte.Colon : next === Byte.Comma || next === Byte.CloseBracket;
}

function markString(scanner: Cutter, bytes: Uint8Array, open: number): number {
  const close = closingQuote(bytes, open);
  if (close === 0) return 0;
  scanner.cut(open, QUOTE);
  if (bytes[skip(bytes, close + 1, Is.Blank)] === Byte.Colon) scanner.cut(open + 1, KEY);
  else scanner.scanInside(open + 1, close, STRING);
  return scanner.mark(close, close + 1, QUOTE);
}

/** Marks one string, number, literal or separator. Returns its end, or 0 if it is none of those. */
function markItem(scanner: Cutter, bytes: Uint8Array, at: number): number {
  const byte = bytes[at];
  if (byte === Byte.Quote) return markString(scanner, bytes, at);
  if (byte === Byte.Comma || byte === Byte.Colon) return scanner.mark(at, at + 1, byte === Byte.Comma ? COMMA : COLON);
  return is(byte, Is.Mailbox) ? scanner.scanInside(at, skip(bytes, at, Is.Mailbox), 0) : 0;
}

/** An object or array anywhere in a line. One that was cut short is painted as far as it goes. */
export const json: Finder = {
  group: "json",
  first: "{[",
  next: `"{ `,
  find: (scanner, bytes, start): number => {
    if (scanner.ground !== 0 || !opensJson(bytes, start)) return 0;
    let end = start;
    let depth = 0;
    do {
      const at = skip(bytes, end, Is.Blank);
      const byte = bytes[at];
      if (byte === Byte.OpenBrace || byte === Byte.OpenBracket) {
        end = scanner.mark(at, at + 1, byte === Byte.OpenBrace ? CURLY : SQUARE);
        depth++;
      } else if (byte === Byte.CloseBrace || byte === Byte.CloseBracket) {
        end = scanner.mark(at, at + 1, byte === Byte.CloseBrace ? CURLY : SQUARE);
        depth--;
      } else {
        end = markItem(scanner, bytes, at);
        if (end === 0) return at;
      }
    } while (depth > 0);
    return end;
  },
};
