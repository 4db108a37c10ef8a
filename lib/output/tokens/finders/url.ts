import { Byte, hasText, Is, is } from "./characters.ts";
import { type Finder, LETTERS } from "./finder.ts";
import { token } from "./token.ts";

const HTTP = token("urls.http");
const HTTPS = token("urls.https");
const HOST = token("urls.host");
const PATH = token("urls.path");
const KEY = token("urls.query_params_key");
const VALUE = token("urls.query_params_value");
const SYMBOLS = token("urls.symbols");

/** Punctuation at the end belongs to the sentence, and so does a bracket that the URL did not open. */
function urlEnd(bytes: Uint8Array, host: number): number {
  let end = host;
  let at = host;
  if (bytes[at] === Byte.OpenBracket) {
    do at++; while (is(bytes[at], Is.Hex) || bytes[at] === Byte.Colon);
    if (bytes[at] !== Byte.CloseBracket) return host;
    end = ++at;
  }
  for (let depth = 0; is(bytes[at], Is.Url); at++) {
    if (bytes[at] === Byte.OpenParen) depth++;
    else if (bytes[at] === Byte.CloseParen && --depth < 0) break;
    if (!is(bytes[at], Is.Punctuation)) end = at + 1;
  }
  return end;
}

/** `https://host:8080/path?key=value`, with any scheme. */
export const url: Finder = {
  group: "urls",
  first: LETTERS,
  next: ":",
  find: (scanner, bytes, start, colon): number => {
    if (!hasText(bytes, colon, "://")) return 0;
    const end = urlEnd(bytes, colon + 3);
    if (end === colon + 3) return 0;
    scanner.cut(start, hasText(bytes, start, "https:") ? HTTPS : HTTP);
    scanner.cut(colon, SYMBOLS);
    scanner.cut(colon + 3, HOST);
    for (let at = colon + 3, part = HOST; at < end; at++) {
      const byte = bytes[at];
      const inQuery = part === KEY || part === VALUE;
      if (byte === Byte.Slash && part === HOST) scanner.cut(at, part = PATH);
      else if (byte === Byte.Hash || (inQuery ? byte === Byte.Ampersand : byte === Byte.Question)) {
        scanner.cut(at, SYMBOLS);
        scanner.cut(at + 1, part = byte === Byte.Hash ? PATH : KEY);
      } else if (byte === Byte.Equals && part === KEY) {
        scanner.cut(at, SYMBOLS);
        scanner.cut(at + 1, part = VALUE);
      }
    }
    return scanner.close(end);
  },
};
