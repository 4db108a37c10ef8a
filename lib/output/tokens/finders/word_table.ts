import { hasText } from "./characters.ts";
import type { Words } from "./finder.ts";

const enum Table {
  /** Far more than any table has words, so that few share one. */
  Slots = 1024,
}

function slotOf(first: number, middle: number, last: number, length: number): number {
  return (first * 131 + middle * 31 + last * 7 + length * 61) & (Table.Slots - 1);
}

/** The words of a text that has at least a space between them. */
export function wordsOf(text: string): string[] {
  return text.split(" ").map((word: string): string => word.trim()).filter((word: string): boolean => word !== "");
}

/** A set of ASCII words, each with a value, that is searched without making a string. */
export class WordTable {
  readonly words: string[] = [];
  /** The place of a word, from 1. One whose slot is taken has the next free one. */
  private readonly places: Int32Array = new Int32Array(Table.Slots);
  private readonly values: Int32Array = new Int32Array(Table.Slots);

  constructor(entries: Words[]) {
    for (let entry = 0; entry < entries.length; entry++) {
      const words = wordsOf(entries[entry].words);
      for (let at = 0; at < words.length; at++) this.add(words[at], entries[entry].value);
    }
  }

  /** The value of the word from `start` to `end`, or 0. */
  get(bytes: Uint8Array, start: number, end: number): number {
    const length = end - start;
    let slot = slotOf(bytes[start], bytes[start + (length >> 1)], bytes[end - 1], length);
    for (; this.places[slot] !== 0; slot = (slot + 1) % Table.Slots) {
      const word = this.words[this.places[slot] - 1];
      if (word.length === length && hasText(bytes, start, word)) return this.values[slot];
    }
    return 0;
  }

  private add(word: string, value: number): void {
    const length = word.length;
    let slot = slotOf(word.charCodeAt(0), word.charCodeAt(length >> 1), word.charCodeAt(length - 1), length);
    while (this.places[slot] !== 0) slot = (slot + 1) % Table.Slots;
    this.places[slot] = this.words.push(word);
    this.values[slot] = value;
  }
}
