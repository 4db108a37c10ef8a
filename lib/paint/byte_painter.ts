import type { Theme } from "../theme/theme.ts";
import { Byte } from "../tokens/characters.ts";
import { Scanner } from "../tokens/scanner.ts";
import { type Palette, styleChange } from "./palette.ts";

const encoder = new TextEncoder();

const enum Sequence {
  /** The longest sets every attribute and two true colours. */
  Bytes = 64,
}

/** A palette's sequences, ready to be copied eight bytes at a time. */
class Sequences {
  /** For each token, the first token that looks the same; -1 if it looks plain. */
  readonly looks: Int32Array;
  /** Entry `2 * token` comes after plain text, and `2 * token + 1` after a style. */
  readonly lengths: Uint8Array;
  readonly words: Float64Array;

  constructor({ parameters }: Palette) {
    this.looks = Int32Array.from(parameters, (sgr) => sgr === "" ? -1 : parameters.indexOf(sgr));
    const bytes = new Uint8Array(2 * parameters.length * Sequence.Bytes);
    this.lengths = Uint8Array.from({ length: 2 * parameters.length }, (_, entry) => {
      const sequence = styleChange(entry & 1 ? "0" : "", parameters[entry >> 1]);
      return encoder.encodeInto(sequence, bytes.subarray(entry * Sequence.Bytes)).written;
    });
    this.words = new Float64Array(bytes.buffer);
  }
}

const RESET = new Int32Array(encoder.encode(styleChange("0", "")).buffer)[0];

/**
 * The fast path for lines that have only tokens and a line style, as nearly all do. It goes from the scanner's
 * bytes to the output's, and makes no string or span. `ansiText(LinePainter.pieces(…))` gives the same, slowly.
 */
export class BytePainter {
  readonly #scanner: Scanner;
  readonly #sequences = new WeakMap<Palette, Sequences>();
  #output = new Uint8Array(0);
  #view = new DataView(this.#output.buffer);

  constructor(theme: Theme) {
    this.#scanner = new Scanner(theme);
  }

  /** Paints lines that each end in LF. A line without a palette is copied. The result is the caller's to keep. */
  paint(lines: string, palettes: readonly (Palette | undefined)[]): Uint8Array {
    const scanner = this.#scanner;
    let at = scanner.load(lines).start;
    const input = new DataView(scanner.bytes.buffer);
    let length = 0;
    let current: Palette | undefined;
    let sequences: Sequences | undefined;
    for (const palette of palettes) {
      const end = palette === undefined ? scanner.bytes.indexOf(Byte.LineEnd, at) : scanner.scanLine(at);
      this.#reserve(length + end - at + (scanner.count + 1) * Sequence.Bytes);
      if (palette === undefined) {
        this.#output.set(scanner.bytes.subarray(at, end), length);
        length += end - at;
      } else {
        if (palette !== current) sequences = this.#sequencesOf(current = palette);
        length = this.#write(input, end, sequences!, length);
      }
      this.#output[length++] = Byte.LineEnd;
      at = end + 1;
    }
    return this.#output.slice(0, length);
  }

  /**
   * Writes the line that was scanned last. Most copies are short, so 16 bytes are copied whatever the length, and the
   * next copy overwrites the excess. They travel as doubles, which is exact, since no eight bytes of UTF-8 are a NaN.
   */
  #write(input: DataView, end: number, { looks, lengths, words }: Sequences, to: number): number {
    const { places, tokens, count } = this.#scanner;
    const view = this.#view;
    let look = -1;
    for (let cut = 0, start = places[0]; cut < count; cut++) {
      const stop = cut + 1 < count ? places[cut + 1] : end;
      const token = tokens[cut];
      if (looks[token] !== look && stop > start) {
        const entry = 2 * token + 1 + (look >> 31);
        const first = entry * (Sequence.Bytes >> 3);
        const length = lengths[entry];
        view.setFloat64(to, words[first], true);
        view.setFloat64(to + 8, words[first + 1], true);
        for (let i = 16; i < length; i += 8) view.setFloat64(to + i, words[first + (i >> 3)], true);
        to += length;
        look = looks[token];
      }
      view.setFloat64(to, input.getFloat64(start, true), true);
      view.setFloat64(to + 8, input.getFloat64(start + 8, true), true);
      for (let i = 16; i < stop - start; i += 8) view.setFloat64(to + i, input.getFloat64(start + i, true), true);
      to += stop - start;
      start = stop;
    }
    if (look < 0) return to;
    view.setInt32(to, RESET, true);
    return to + 4;
  }

  #sequencesOf(palette: Palette): Sequences {
    return this.#sequences.get(palette) ?? this.#sequences.set(palette, new Sequences(palette)).get(palette)!;
  }

  #reserve(size: number): void {
    if (size <= this.#output.length) return;
    const larger = new Uint8Array(size + (size >> 1));
    larger.set(this.#output);
    this.#output = larger;
    this.#view = new DataView(larger.buffer);
  }
}
