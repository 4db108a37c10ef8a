/** Finds any of a growing number of texts in a line, in a time that does not grow with their number. */

/** Where a text was found, and what it was added with. */
export interface Occurrence<Item> {
  readonly start: number;
  readonly end: number;
  readonly item: Item;
}

/** A text is looked up by this many characters at its start, and a shorter one is never found. */
export const SHORTEST = 3;
const GRAM_MASK = (1 << 6 * SHORTEST) - 1;
/** The longest unfinished text that `begunAtEnd` finds. */
const LONGEST_BEGINNING = 256;

/** Six bits for each character, the same for both cases of a letter. */
function nextGram(gram: number, code: number): number {
  return (gram << 6 | (code > 0x7f ? 0 : code < 0x40 ? code | 0x20 : code & 0x1f)) & GRAM_MASK;
}

function firstGram(text: string): number {
  let gram = 0;
  for (let at = 0; at < SHORTEST; at++) gram = nextGram(gram, text.charCodeAt(at));
  return gram;
}

export class SpellingIndex<Item> {
  readonly #isUsed = new Uint8Array(GRAM_MASK + 1);
  /** The lengths of the texts that begin with each gram. */
  readonly #lengths = new Map<number, Set<number>>();
  readonly #exact = new Map<string, Item>();
  readonly #anyCase = new Map<string, Item>();

  /** A text that is there already keeps its item. */
  add(text: string, item: Item, isAnyCase: boolean): void {
    const [items, key] = isAnyCase ? [this.#anyCase, text.toLowerCase()] : [this.#exact, text];
    if (text.length < SHORTEST || items.has(key)) return;
    items.set(key, item);
    const gram = firstGram(text);
    this.#isUsed[gram] = 1;
    this.#lengths.set(gram, (this.#lengths.get(gram) ?? new Set<number>()).add(text.length));
  }

  /** All occurrences, also those that overlap. */
  find(line: string): Occurrence<Item>[] {
    const found: Occurrence<Item>[] = [];
    if (this.#lengths.size === 0) return found;
    const isUsed = this.#isUsed;
    for (let at = 0, gram = 0; at < line.length; at++) {
      gram = nextGram(gram, line.charCodeAt(at));
      if (isUsed[gram] === 0 || at < SHORTEST - 1) continue;
      const start = at - SHORTEST + 1;
      for (const length of this.#lengths.get(gram)!) {
        if (start + length > line.length) continue;
        const text = line.slice(start, start + length);
        const item = this.#exact.get(text) ?? this.#anyCase.get(text.toLowerCase());
        if (item !== undefined) found.push({ start, end: start + length, item });
      }
    }
    return found;
  }

  /** The longest end of a line, from the start of a word on, that one of the texts begins with. */
  begunAtEnd(line: string): Occurrence<Item> | undefined {
    for (let start = Math.max(0, line.length - LONGEST_BEGINNING); start < line.length - SHORTEST; start++) {
      const rest = line.slice(start);
      if (/[a-z\d]/i.test(line[start - 1] ?? "") || this.#isUsed[firstGram(rest)] === 0) continue;
      for (const [items, beginning] of [[this.#exact, rest], [this.#anyCase, rest.toLowerCase()]] as const) {
        for (const [text, item] of items) if (text.startsWith(beginning)) return { start, end: line.length, item };
      }
    }
    return undefined;
  }
}
