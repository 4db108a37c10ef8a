import { Byte, Is, is, wordStart } from "./finders/characters.ts";
import type { Finder } from "./finders/finder.ts";
import { Machine } from "./machine_layout.ts";

/**
 * Finds the tokens of each line in one pass over its bytes. Works in a browser. With its finders it is also compiled
 * into kernels/paint.ts, so it keeps to what AssemblyScript has.
 *
 * The result is a list of cuts: from `places[i]` up to the next cut, the line is in `tokens[i]`.
 */
export class Scanner {
  /** The text as UTF-8, with `Machine.Margin` line ends around it. */
  bytes: Uint8Array = new Uint8Array(0);
  /** Both need room for a few more than a line has bytes. */
  places: Int32Array = new Int32Array(0);
  tokens: Int32Array = new Int32Array(0);
  count: number = 0;
  /** The token of the text between tokens: 0, but inside a quote. */
  ground: number = 0;
  private readonly steps: Int32Array = new Int32Array(Machine.MostStates * Machine.Row);

  /** `looks` and `stepOf` come from a `WordMachine`. */
  constructor(
    private readonly finders: Finder[],
    private readonly looks: Int32Array,
    private readonly stepOf: (state: number, byte: number) => number,
  ) {}

  /** Cuts the line that begins at `start`, and returns where it ends. */
  scanLine(start: number): number {
    this.places[0] = start;
    this.tokens[0] = 0;
    this.count = 1;
    return this.scan(start, Machine.NoLimit);
  }

  /** Finds the tokens inside a quote, and gives the rest of it to `ground`. Returns `end`, or where a token ran to. */
  scanInside(start: number, end: number, ground: number): number {
    this.cut(start, this.ground = ground);
    const reached = this.scan(start, end);
    this.cut(reached, this.ground = 0);
    return reached;
  }

  /** Begins `token` at `place`. Cuts from there on are dropped, so a finder can claim text that has been passed. */
  cut(place: number, token: number): void {
    let count = this.count;
    while (count > 0 && this.places[count - 1] >= place) count--;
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
    const looks = this.looks;
    if (looks[digit] === looks[letter] && looks[digit] === looks[other]) return this.mark(start, end, digit);
    const bytes = this.bytes;
    for (let at = start, last = 0; at < end; at++) {
      const token = is(bytes[at], Is.Digit) ? digit : is(bytes[at], Is.Word) ? letter : other;
      if (token !== last) this.cut(at, last = token);
    }
    return this.close(end);
  }

  private scan(at: number, limit: number): number {
    const bytes = this.bytes;
    const steps = this.steps;
    let state: number = Machine.Start;
    do {
      let step = steps[state + bytes[at]];
      while (step > 0 && at < limit) step = steps[(state = step) + bytes[++at]];
      if (step > 0) break;
      if (step === Machine.Unknown) {
        steps[state + bytes[at]] = this.stepOf(state, bytes[at]);
        steps[state + Machine.Length] = this.stepOf(state, Machine.Length);
        continue;
      }
      const found = this.ask(~step, steps[state + Machine.Length], at);
      if (found !== 0) at = found;
      if (at >= limit || bytes[at] === Byte.LineEnd) break;
      state = Machine.Start;
    } while (true);
    return at;
  }

  /** Asks finders in turn about the word or symbol that ends at `end`. Returns the end of the token, or 0. */
  private ask(finders: number, length: number, end: number): number {
    const bytes = this.bytes;
    let start = end - length;
    if (length === Machine.LongWord) start = wordStart(bytes, start);
    for (; finders !== 0; finders &= finders - 1) {
      const found = this.finders[31 - Math.clz32(finders & -finders)].find(this, bytes, start, end);
      if (found !== 0) return found;
    }
    return 0;
  }
}
