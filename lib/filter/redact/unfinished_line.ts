/** What may still turn out to be a value, at the end of a line that is not finished. */

/** A quote that is open, a row of bytes, or a word. */
const UNFINISHED = /(?<=^[^"]*(?:"[^"]*"[^"]*)*)"[^"]*$|(?:\b[0-9a-f]{2} ){2,}\S*$|(?<!\S)\S+$/i;
/** A last word that is a prompt, or that only shows progress. */
const HARMLESS = /^(?:[a-z]+:|[^\s:]*[#>]|[\W_]+|[a-z]+\.{2,})$/i;
/** A longer line is no prompt. */
const LONGEST = 1000;

/** How much of an unfinished line can be judged already. */
export function finishedPart(text: string): number {
  if (text.length > LONGEST) return 0;
  const rest = UNFINISHED.exec(text);
  return rest === null || HARMLESS.test(rest[0]) ? text.length : rest.index;
}
