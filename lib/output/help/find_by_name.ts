import { topicName } from "./manual.ts";

/**
 * The entries that typed words may stand for, by the first rule that finds any: the whole name, its start, and with
 * `isLoose` the start of any of its words.
 */
export function findByName<Entry extends { readonly name: string }>(
  words: string,
  entries: readonly Entry[],
  isLoose = false,
): Entry[] {
  const typed = topicName(words);
  const rules: ((name: string) => boolean)[] = [
    (name) => name === typed,
    (name) => name.startsWith(typed),
    (name) => isLoose && name.includes(`-${typed}`),
  ];
  if (typed === "") return [];
  return rules.map((rule) => entries.filter((entry) => rule(entry.name))).find((found) => found.length > 0) ?? [];
}
