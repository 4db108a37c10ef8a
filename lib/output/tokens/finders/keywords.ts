import type { Group } from "../../theme/default_styles.ts";
import { Byte, hasText } from "./characters.ts";
import { type Finder, LETTERS } from "./finder.ts";
import { token } from "./token.ts";
import { WordTable } from "./word_table.ts";

/** A finder of whole words. Each entry has a token, and its words with spaces between them. */
export function keywords(group: Group, entries: readonly (readonly [number, string])[]): Finder {
  const table = new WordTable(entries);
  return {
    group,
    first: LETTERS,
    words: table.words,
    find: (scanner, bytes, start, end): number => scanner.mark(start, end, table.get(bytes, start, end)),
  };
}

/** Only capitals count. Whether "error" in a sentence is one is for the line's level to say. */
export const severity: Finder = keywords("severities", [
  [token("severities.fatal"), "FATAL PANIC EMERG EMERGENCY ALERT CRIT CRITICAL"],
  [token("severities.error"), "ERROR ERR SEVERE FAIL FAILED FAILURE"],
  [token("severities.warn"), "WARN WARNING"],
  [token("severities.info"), "INFO NOTICE"],
  [token("severities.success"), "SUCCESS OK PASS PASSED"],
  [token("severities.debug"), "DEBUG"],
  [token("severities.trace"), "TRACE VERBOSE"],
]);

export const literal: Finder = keywords("literals", [
  [token("literals.true"), "true True TRUE"],
  [token("literals.false"), "false False FALSE"],
  [token("literals.null"), "null NULL nil None NaN undefined"],
]);

const methodWord: Finder = keywords("http_methods", [
  [token("http_methods.read"), "GET HEAD OPTIONS"],
  [token("http_methods.write"), "POST PUT PATCH CONNECT"],
  [token("http_methods.delete"), "DELETE"],
]);

/** Before a colon the word is a label, as in a firmware's `POST: 0x41`, unless what it asks for follows. */
function isLabel(bytes: Uint8Array, end: number): boolean {
  if (bytes[end] !== Byte.Colon) return false;
  const next = bytes[end + 1] === Byte.Space ? end + 2 : end + 1;
  return bytes[next] !== Byte.Slash && !hasText(bytes, next, "http");
}

export const httpMethod: Finder = {
  ...methodWord,
  find: (scanner, bytes, start, end): number => isLabel(bytes, end) ? 0 : methodWord.find(scanner, bytes, start, end),
};
