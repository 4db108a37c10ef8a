import { sgrParameters } from "../../record/terminal/style.ts";
import type { Theme } from "../theme/theme.ts";
import { Byte, Is, is, wordStart } from "./finders/characters.ts";
import type { Cutter, Finder } from "./finders/finder.ts";
import { findersFor } from "./finders/all_finders.ts";
import { tokenStyles } from "./finders/token.ts";
import { Machine, WordMachine } from "./word_machine.ts";

/** Line ends around the text, so that a finder may look a little past either end. */
const MARGIN = 32;

const encoder = new TextEncoder();

/**
 * Finds the tokens of each line in one pass over its bytes. Works in a browser.
 *
 * The result is a list of cuts: from `places[i]` up to the next cut, the line is in `tokens[i]`.
 */
export class Scanner implements Cutter {
  /** The text, as UTF-8. */
  bytes: Uint8Array = new Uint8Array(0);
  places: Int32Array = new Int32Array(256);
  tokens: Int32Array = new Int32Array(256);
  count = 0;
  /** The token of the text between tokens: 0, but inside a quote. */
  ground = 0;
  readonly #finds: readonly Finder["find"][];
  readonly #machine: WordMachine;
  /** For each token, the first one that the theme styles alike. */
  readonly #looks: readonly number[];

  constructor(theme: Theme) {
    const finders = findersFor(theme);
    this.#finds = finders.map((finder) => finder.find);
    this.#machine = new WordMachine(finders);
    const styles = tokenStyles(theme).map(sgrParameters);
    this.#looks = styles.map((style) => styles.indexOf(style));
  }

  /** Takes the text to scan, and returns where it lies in `bytes`. */
  load(text: string): { start: number; end: number } {
    const room = 3 * text.length + 2 * MARGIN;
    if (room > this.bytes.length) this.bytes = new Uint8Array(room + (room >> 2)).fill(Byte.LineEnd, 0, MARGIN);
    const end = MARGIN + encoder.encodeInto(text, this.bytes.subarray(MARGIN)).written;
    this.bytes.fill(Byte.LineEnd, end, end + MARGIN);
    return { start: MARGIN, end };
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
    const looks = this.#looks;
    if (looks[digit] === looks[letter] && looks[digit] === looks[other]) return this.mark(start, end, digit);
    const { bytes } = this;
    for (let at = start, last = 0; at < end; at++) {
      const token = is(bytes[at], Is.Digit) ? digit : is(bytes[at], Is.Word) ? letter : other;
      if (token !== last) this.cut(at, last = token);
    }
    return this.close(end);
  }

  #scan(at: number, limit: number): number {
    const { bytes } = this;
    const machine = this.#machine;
    let state: number = Machine.Start;
    for (;;) {
      const { steps } = machine;
      let step = steps[state + bytes[at]];
      while (step > 0 && at < limit) step = steps[(state = step) + bytes[++at]];
      if (step > 0) return at;
      if (step === Machine.Unknown) {
        machine.learn(state, bytes[at]);
        continue;
      }
      const found = this.#ask(WordMachine.finders(step), machine.length(state), at);
      if (found !== 0) at = found;
      if (at >= limit || bytes[at] === Byte.LineEnd) return at;
      state = Machine.Start;
    }
  }

  /** Asks finders in turn about the word or symbol that ends at `end`. Returns the end of the token, or 0. */
  #ask(finders: number, length: number, end: number): number {
    const { bytes } = this;
    let start = end - length;
    if (length === Machine.LongWord) start = wordStart(bytes, start);
    for (; finders !== 0; finders &= finders - 1) {
      const found = this.#finds[31 - Math.clz32(finders & -finders)](this, bytes, start, end);
      if (found !== 0) return found;
    }
    return 0;
  }

  #grow(): void {
    const [places, tokens] = [new Int32Array(2 * this.count), new Int32Array(2 * this.count)];
    places.set(this.places);
    tokens.set(this.tokens);
    [this.places, this.tokens] = [places, tokens];
  }
}
