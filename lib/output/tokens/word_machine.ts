import { sgrParameters } from "../../record/terminal/style.ts";
import { isOn, type Theme } from "../theme/theme.ts";
import { FINDERS } from "./finders/all_finders.ts";
import { Byte, Is, is } from "./finders/characters.ts";
import type { Finder } from "./finders/finder.ts";
import { tokenStyles } from "./finders/token.ts";
import { Machine } from "./machine_layout.ts";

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
 * It is an automaton made from the finders' descriptions. The step for a state and a byte is the next state; or, where
 * the byte ends a line, or a word or symbol that some finders want, it is the complement of their bits. The scanner
 * asks for a step when it first takes it, so a short log pays for few of them.
 */
export class WordMachine {
  /** For each token, the first one that the theme styles alike. */
  readonly looks: Int32Array;
  readonly #finders: readonly Finder[];
  readonly #states: State[] = [BETWEEN];
  readonly #numbers = new Map<string, number>();

  constructor(theme: Theme) {
    this.#finders = FINDERS.map((finder) => {
      const first = finder.group === "quotes" ? theme.quotes ?? finder.first : finder.first;
      return { ...finder, first: isOn(theme, finder.group) ? first : "" };
    });
    const styles = tokenStyles(theme).map(sgrParameters);
    this.looks = Int32Array.from(styles, (style) => styles.indexOf(style));
  }

  /** States are numbered in steps of `Row`, so that one plus a byte is a place in a table. */
  readonly stepOf = (state: number, byte: number): number =>
    byte === Machine.Length
      ? this.#states[state / Machine.Row].length
      : this.#step(this.#states[state / Machine.Row], byte);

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
    if (!this.#numbers.has(key)) this.#numbers.set(key, (this.#states.push(state) - 1) * Machine.Row);
    return this.#numbers.get(key)!;
  }
}
