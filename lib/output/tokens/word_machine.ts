import { Byte, Is, is } from "./finders/characters.ts";
import type { Finder } from "./finders/finder.ts";

export const enum Machine {
  /** The state between words and symbols. */
  Start = 0,
  /** In `steps`: not worked out yet. Filling a new table with it costs nothing. */
  Unknown = 0,
  /** Longer words count as this long. */
  LongWord = 20,
}

/** A word or symbol as far as it has been read. */
interface State {
  /** The finders that may still want it, as bits. */
  readonly finders: number;
  readonly length: number;
  /** Its text, for as long as it begins one of the `words` of those finders. */
  readonly text: string;
  /** The bytes that a symbol still lacks; -1 for a word. */
  readonly missing: number;
}

const BETWEEN: State = { finders: 0, length: 0, text: "", missing: 0 };

/**
 * Passes over all that no finder wants, at one look-up a byte. Works in a browser.
 *
 * It is an automaton made from the finders' descriptions. `steps[state + byte]` is the next state; or, where the byte
 * ends a line, or a word or symbol that some finders want, it is negative and names them. Steps are worked out when
 * they are first taken, so a short log pays for few of them.
 */
export class WordMachine {
  steps: Int32Array = new Int32Array(256 * 512);
  readonly #finders: readonly Finder[];
  readonly #states: State[] = [BETWEEN];
  readonly #numbers = new Map<string, number>();

  /** There is room for 30 finders. */
  constructor(finders: readonly Finder[]) {
    this.#finders = finders;
  }

  /** The finders that a negative step names, as bits. */
  static finders(step: number): number {
    return ~step;
  }

  /** The length of the word or symbol that has been read in `state`, up to `LongWord`. */
  length(state: number): number {
    return this.#states[state >> 8].length;
  }

  /** Works out a step. `steps` may be another array afterwards. */
  learn(state: number, byte: number): void {
    const step = this.#step(this.#states[state >> 8], byte);
    this.steps[state + byte] = step;
  }

  #step(state: State, byte: number): number {
    const { finders, length, text, missing } = state;
    const character = String.fromCharCode(byte);
    if (missing > 0 && byte >= 0x80) return this.#number({ ...state, missing: missing - 1 });
    if (missing < 0 && is(byte, Is.Word)) return this.#extend(finders, length, text + character, byte);
    const wanting = this.#keep(
      finders,
      (finder) =>
        (finder.next?.includes(character) ?? true) && (finder.lengths?.includes(length) ?? true) &&
        (finder.words?.includes(text) ?? true),
    );
    if (wanting !== 0 || byte === Byte.LineEnd) return ~wanting;
    const starting = this.#keep(-1, (finder) => finder.first.includes(character));
    if (is(byte, Is.Word)) return this.#extend(starting, 0, character, byte);
    const continuations = byte >= 0xf0 ? 3 : byte >= 0xe0 ? 2 : byte >= 0xc2 ? 1 : 0;
    return this.#number({ finders: starting, length: 1, text: "", missing: continuations });
  }

  /** The state after one more byte of a word, which makes its text `text`. */
  #extend(before: number, length: number, text: string, byte: number): number {
    const finders = this.#keep(
      before,
      (finder) =>
        (finder.all === undefined || is(byte, finder.all)) && (finder.lengths?.some((most) => most > length) ?? true) &&
        (finder.words?.some((word) => word.startsWith(text)) ?? true),
    );
    return this.#number({
      finders,
      length: finders === 0 ? 0 : Math.min(length + 1, Machine.LongWord),
      text: this.#keep(finders, (finder) => finder.words !== undefined) === 0 ? "" : text,
      missing: -1,
    });
  }

  #keep(bits: number, fits: (finder: Finder) => boolean): number {
    return this.#finders.reduce((kept, finder, at) => bits >> at & 1 && fits(finder) ? kept | 1 << at : kept, 0);
  }

  #number(state: State): number {
    const key = `${state.finders} ${state.length} ${state.missing} ${state.text}`;
    if (!this.#numbers.has(key)) this.#numbers.set(key, (this.#states.push(state) - 1) << 8);
    if (this.#states.length << 8 > this.steps.length) {
      const larger = new Int32Array(2 * this.steps.length);
      larger.set(this.steps);
      this.steps = larger;
    }
    return this.#numbers.get(key)!;
  }
}
