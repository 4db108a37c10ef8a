import { records, ROOT } from "./shell.ts";

/** The rows of a table in tests/cases. */
export function cases(name: string) {
  return records(Deno.readTextFileSync(`${ROOT}/tests/cases/${name}.jsonl`));
}

/** The bytes that a string of Latin-1 characters stands for. */
export function latin1(text: string) {
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}
