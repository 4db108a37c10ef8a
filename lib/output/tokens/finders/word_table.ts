import { hasText } from "./characters.ts";

const SLOTS = 1024;

function slotOf(first: number, middle: number, last: number, length: number): number {
  return (first * 131 + middle * 31 + last * 7 + length * 61) & (SLOTS - 1);
}

/** A set of ASCII words, each with a value, that is searched without making a string. */
export class WordTable {
  readonly #slots: (readonly [word: string, value: number])[][] = Array(SLOTS).fill([]);
  readonly words: string[] = [];

  /** Each entry has a value that is not 0, and its words with spaces between them. */
  constructor(entries: readonly (readonly [value: number, words: string])[]) {
    for (const [value, words] of entries) {
      for (const word of words.trim().split(/\s+/)) {
        const { length } = word;
        const slot = slotOf(word.charCodeAt(0), word.charCodeAt(length >> 1), word.charCodeAt(length - 1), length);
        this.#slots[slot] = [...this.#slots[slot], [word, value]];
        this.words.push(word);
      }
    }
  }

  /** The value of the word from `start` to `end`, or 0. */
  get(bytes: Uint8Array, start: number, end: number): number {
    const length = end - start;
    const entries = this.#slots[slotOf(bytes[start], bytes[start + (length >> 1)], bytes[end - 1], length)];
    for (let i = 0; i < entries.length; i++) {
      const word = entries[i][0];
      if (word.length === length && hasText(bytes, start, word)) return entries[i][1];
    }
    return 0;
  }
}
