import type { Group } from "../theme/default_styles.ts";
import { isOn, type Theme } from "../theme/theme.ts";
import { Byte, CLASSES, Is, is } from "./characters.ts";
import type { Finder } from "./finder.ts";
import { findersFor } from "./finders.ts";

const enum Limit {
  /** Longer words count as this long. */
  Length = 31,
  /** The classes that `Finder.all` can name. */
  Shapes = 15,
  /** Line ends around the text, so that a finder may look a little past either end. */
  Margin = 16,
}

const encoder = new TextEncoder();

/** For each value from 0 to `last`, the finders that accept it, as bits. */
function finderBits(
  finders: readonly Finder[],
  last: number,
  accepted: (finder: Finder) => Iterable<number> | undefined,
): Int32Array {
  const table = new Int32Array(last + 1);
  finders.forEach((finder, index) => {
    for (const value of accepted(finder) ?? table.keys()) table[value] |= 1 << index;
  });
  return table;
}

function shapesOf({ all }: Finder): number[] | undefined {
  return all && Array.from({ length: Limit.Shapes + 1 }, (_, shape) => shape | all);
}

/**
 * Finds the tokens of each line in one pass over its bytes. Works in a browser.
 *
 * The result is a list of cuts: from `places[i]` up to the next cut, the line is in `tokens[i]`.
 */
export class Scanner {
  /** The text, as UTF-8. */
  bytes: Uint8Array = new Uint8Array(0);
  places: Int32Array = new Int32Array(256);
  tokens: Int32Array = new Int32Array(256);
  count = 0;
  /** The token of the text between tokens: 0, but inside a quote. */
  ground = 0;
  readonly #theme: Theme;
  readonly #finds: readonly Finder["find"][];
  readonly #byFirst: Int32Array;
  readonly #byNext: Int32Array;
  readonly #byLength: Int32Array;
  readonly #byShape: Int32Array;

  constructor(theme: Theme) {
    const finders = findersFor(theme);
    this.#theme = theme;
    this.#finds = finders.map((finder) => finder.find);
    this.#byFirst = finderBits(finders, 255, ({ first }) => encoder.encode(first));
    this.#byNext = finderBits(finders, 255, ({ next }) => next === undefined ? next : encoder.encode(next));
    this.#byLength = finderBits(finders, Limit.Length, ({ lengths }) => lengths);
    this.#byShape = finderBits(finders, Limit.Shapes, shapesOf);
  }

  /** Takes the text to scan, and returns where it lies in `bytes`. */
  load(text: string): { start: number; end: number } {
    const room = 3 * text.length + 2 * Limit.Margin;
    if (room > this.bytes.length) this.bytes = new Uint8Array(room + (room >> 2)).fill(Byte.LineEnd, 0, Limit.Margin);
    const end = Limit.Margin + encoder.encodeInto(text, this.bytes.subarray(Limit.Margin)).written;
    this.bytes.fill(Byte.LineEnd, end, end + Limit.Margin);
    return { start: Limit.Margin, end };
  }

  /** Cuts the line that begins at `start`, and returns where it ends. */
  scanLine(start: number): number {
    this.places[0] = start;
    this.tokens[0] = 0;
    this.count = 1;
    return this.#scan(start, this.bytes.length);
  }

  /** Finds the tokens inside a quote, and gives the rest of it to `ground`. Returns `end`, or where a token ran to. */
  scanInside(start: number, end: number, ground: number): number {
    this.cut(start, this.ground = ground);
    const reached = this.#scan(start, end);
    this.cut(reached, this.ground = 0);
    return reached;
  }

  /** Whether the theme paints `group`. */
  paints(group: Group): boolean {
    return isOn(this.#theme, group);
  }

  /** Begins `token` at `place`. Cuts from there on are dropped, so a finder can claim text that has been passed. */
  cut(place: number, token: number): void {
    let count = this.count;
    while (count > 0 && this.places[count - 1] >= place) count--;
    if (count === this.places.length) this.#grow();
    this.places[count] = place;
    this.tokens[count] = token;
    this.count = count + 1;
  }

  /** Ends the last token at `place`, and returns that. */
  close(place: number): number {
    this.cut(place, this.ground);
    return place;
  }

  /** Marks one token, and returns its end. */
  mark(start: number, end: number, token: number): number {
    this.cut(start, token);
    return this.close(end);
  }

  /** Marks the digits, letters and other characters of an address each as their own token, and returns its end. */
  markMixed(start: number, end: number, digit: number, letter: number, other: number): number {
    const { bytes } = this;
    for (let at = start, last = 0; at < end; at++) {
      const token = is(bytes[at], Is.Digit) ? digit : is(bytes[at], Is.Word) ? letter : other;
      if (token !== last) this.cut(at, last = token);
    }
    return this.close(end);
  }

  #scan(at: number, limit: number): number {
    const { bytes } = this;
    const classes = CLASSES;
    const byFirst = this.#byFirst;
    while (at < limit) {
      const first = bytes[at];
      let end = at + 1;
      let shape = classes[first];
      if (shape & Is.Word) {
        for (let next = classes[bytes[end]]; next & Is.Word; next = classes[bytes[++end]]) shape &= next;
      } else if (first === Byte.LineEnd) {
        break;
      } else if (first >= 0xc2) {
        end += first >= 0xf0 ? 3 : first >= 0xe0 ? 2 : 1;
      }
      let candidates = byFirst[first];
      if (candidates !== 0) {
        candidates &= this.#byNext[bytes[end]] & this.#byShape[shape & Limit.Shapes] &
          this.#byLength[Math.min(end - at, Limit.Length)];
        for (; candidates !== 0; candidates &= candidates - 1) {
          const found = this.#finds[31 - Math.clz32(candidates & -candidates)](this, bytes, at, end);
          if (found === 0) continue;
          end = found;
          break;
        }
      }
      at = end;
    }
    return at;
  }

  #grow(): void {
    const [places, tokens] = [new Int32Array(2 * this.count), new Int32Array(2 * this.count)];
    places.set(this.places);
    tokens.set(this.tokens);
    [this.places, this.tokens] = [places, tokens];
  }
}
