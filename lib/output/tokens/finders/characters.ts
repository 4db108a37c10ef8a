/**
 * Tests on the bytes of UTF-8 text. No class holds the line end, so a loop over a class needs no other bound.
 * The constants are enums because the bundler then writes their values in place.
 */

/** Classes of bytes, as bits. */
export const enum Is {
  Digit = 1,
  Hex = 2,
  Upper = 4,
  Letter = 8,
  /** ASCII letters, digits and `_`, and letters of two bytes, like `é`. Chinese text has no spaces, so is no word. */
  Word = 16,
  /** Part of the name of a key, host or process. */
  Name = 32,
  Path = 64,
  Url = 128,
  Blank = 256,
  /** Before the `@` of an address. */
  Mailbox = 512,
  /** Part of a Java class or method, with its package. */
  Java = 1024,
  /** What may follow a word in a sentence. */
  Punctuation = 2048,
}

/** The bytes that finders name. */
export const enum Byte {
  LineEnd = 0x0a,
  Space = 0x20,
  Quote = 0x22,
  Hash = 0x23,
  Ampersand = 0x26,
  Apostrophe = 0x27,
  OpenParen = 0x28,
  CloseParen = 0x29,
  Plus = 0x2b,
  Comma = 0x2c,
  Dash = 0x2d,
  Dot = 0x2e,
  Slash = 0x2f,
  Zero = 0x30,
  Colon = 0x3a,
  Less = 0x3c,
  Equals = 0x3d,
  Question = 0x3f,
  At = 0x40,
  T = 0x54,
  Z = 0x5a,
  OpenBracket = 0x5b,
  Backslash = 0x5c,
  CloseBracket = 0x5d,
  LowerE = 0x65,
  LowerX = 0x78,
  OpenBrace = 0x7b,
  CloseBrace = 0x7d,
  Tilde = 0x7e,
}

/** The classes of each byte. */
const CLASSES: Uint16Array = new Uint16Array(256);

function addRange(first: number, last: number, classes: number): void {
  for (let byte = first; byte <= last; byte++) CLASSES[byte] |= classes;
}

function addEach(members: string, classes: number): void {
  for (let at = 0; at < members.length; at++) CLASSES[members.charCodeAt(at)] |= classes;
}

const OF_WORDS = Is.Word | Is.Name | Is.Path | Is.Url | Is.Mailbox | Is.Java;

addRange(0x30, 0x39, OF_WORDS | Is.Digit | Is.Hex);
addRange(0x41, 0x5a, OF_WORDS | Is.Letter | Is.Upper);
addRange(0x61, 0x7a, OF_WORDS | Is.Letter);
addRange(0x80, 0xbf, Is.Word | Is.Path | Is.Url);
addRange(0xc3, 0xdf, Is.Word | Is.Path | Is.Url);
addEach("_", OF_WORDS);
addEach("abcdefABCDEF", Is.Hex);
addEach(".-", Is.Name);
addEach(".@+~%-", Is.Path);
addEach(".~:/?#@!$&()*+,;=%-", Is.Url);
addEach(" \t", Is.Blank);
addEach(".+%-", Is.Mailbox);
addEach(".$/<>@-", Is.Java);
addEach(".,;:!?(", Is.Punctuation);

/** Whether `byte` is in one of `classes`. */
export function is(byte: number, classes: Is): boolean {
  return (CLASSES[byte] & classes) !== 0;
}

/** The end of the run of `classes` that begins at `at`. */
export function skip(bytes: Uint8Array, at: number, classes: Is): number {
  while (is(bytes[at], classes)) at++;
  return at;
}

/** The start of the run of `classes` that ends at `at`, less any punctuation at its front. */
export function skipBack(bytes: Uint8Array, at: number, classes: Is): number {
  let start = at;
  while (is(bytes[start - 1], classes)) start--;
  while (start < at && !is(bytes[start], Is.Word)) start++;
  return start;
}

/** The start of the word that `at` is in. The last bytes of a symbol like `…` before it are no part of it. */
export function wordStart(bytes: Uint8Array, at: number): number {
  while (is(bytes[at - 1], Is.Word)) at--;
  while ((bytes[at] & 0xc0) === 0x80) at++;
  return at;
}

/** Whether the ASCII `text` stands at `at`. */
export function hasText(bytes: Uint8Array, at: number, text: string): boolean {
  for (let i = 0; i < text.length; i++) if (bytes[at + i] !== text.charCodeAt(i)) return false;
  return true;
}

/** Whether a word begins or goes on at `at`, or does so after one `joiner`. */
export function goesOn(bytes: Uint8Array, at: number, joiner: number): boolean {
  return is(bytes[bytes[at] === joiner ? at + 1 : at], Is.Word);
}

/** Whether `joiner` ties what begins at `at` to a byte of `classes` before it. */
export function isJoined(bytes: Uint8Array, at: number, joiner: number, classes: Is): boolean {
  return bytes[at - 1] === joiner && is(bytes[at - 2], classes);
}

/** The value of the decimal digits from `start` to `end`, or some large number if that has more than nine. */
export function valueOf(bytes: Uint8Array, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end && value < 100_000_000; at++) value = value * 10 + bytes[at] - Byte.Zero;
  return value;
}

/** The end of the digits at `at`, with their fraction if they have one. */
export function skipDecimal(bytes: Uint8Array, at: number): number {
  const end = skip(bytes, at, Is.Digit);
  return bytes[end] === Byte.Dot && is(bytes[end + 1], Is.Digit) ? skip(bytes, end + 1, Is.Digit) : end;
}
