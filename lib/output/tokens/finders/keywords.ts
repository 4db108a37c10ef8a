import { Byte, hasText } from "./characters.ts";
import { type Finder, LETTERS } from "./finder.ts";
import { token } from "./token.ts";
import { WordTable } from "./word_table.ts";

const SEVERITIES = new WordTable([
  { value: token("severities.fatal"), words: "FATAL PANIC EMERG EMERGENCY ALERT CRIT CRITICAL" },
  { value: token("severities.error"), words: "ERROR ERR SEVERE FAIL FAILED FAILURE" },
  { value: token("severities.warn"), words: "WARN WARNING" },
  { value: token("severities.info"), words: "INFO NOTICE" },
  { value: token("severities.success"), words: "SUCCESS OK PASS PASSED" },
  { value: token("severities.debug"), words: "DEBUG" },
  { value: token("severities.trace"), words: "TRACE VERBOSE" },
]);

const LITERALS = new WordTable([
  { value: token("literals.true"), words: "true True TRUE" },
  { value: token("literals.false"), words: "false False FALSE" },
  { value: token("literals.null"), words: "null NULL nil None NaN undefined" },
]);

const METHODS = new WordTable([
  { value: token("http_methods.read"), words: "GET HEAD OPTIONS" },
  { value: token("http_methods.write"), words: "POST PUT PATCH CONNECT" },
  { value: token("http_methods.delete"), words: "DELETE" },
]);

/** Before a colon the word is a label, as in a firmware's `POST: 0x41`, unless what it asks for follows. */
function isLabel(bytes: Uint8Array, end: number): boolean {
  if (bytes[end] !== Byte.Colon) return false;
  const next = bytes[end + 1] === Byte.Space ? end + 2 : end + 1;
  return bytes[next] !== Byte.Slash && !hasText(bytes, next, "http");
}

/** Only capitals count. Whether "error" in a sentence is one is for the line's level to say. */
export const severity: Finder = {
  group: "severities",
  first: LETTERS,
  words: SEVERITIES.words,
  find: (scanner, bytes, start, end): number => scanner.mark(start, end, SEVERITIES.get(bytes, start, end)),
};

export const literal: Finder = {
  group: "literals",
  first: LETTERS,
  words: LITERALS.words,
  find: (scanner, bytes, start, end): number => scanner.mark(start, end, LITERALS.get(bytes, start, end)),
};

export const httpMethod: Finder = {
  group: "http_methods",
  first: LETTERS,
  words: METHODS.words,
  find: (scanner, bytes, start, end): number =>
    isLabel(bytes, end) ? 0 : scanner.mark(start, end, METHODS.get(bytes, start, end)),
};
