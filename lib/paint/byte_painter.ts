import type { Theme } from "../theme/theme.ts";
import { Byte } from "../tokens/characters.ts";
import { Scanner } from "../tokens/scanner.ts";
import { type Palette, styleChange } from "./palette.ts";

const encoder = new TextEncoder();

/** The longest sequence sets every attribute and two true colours. */
const SEQUENCE_BYTES = 64;

/** A palette's sequences, ready to be copied four bytes at a time. */
class Sequences {
  /** For each token, the first token that looks the same; -1 if it looks plain. */
  readonly looks: Int32Array;
  /** Entry `2 * token` comes after plain text, and `2 * token + 1` after a style. */
  readonly lengths: Uint8Array;
  readonly words: Int32Array;

  constructor({ parameters }: Palette) {
    this.looks = Int32Array.from(parameters, (sgr) => sgr === "" ? -1 : parameters.indexOf(sgr));
    const bytes = new Uint8Array(2 * parameters.length * SEQUENCE_BYTES);
    this.lengths = Uint8Array.from({ length: 2 * parameters.length }, (_, entry) => {
      const sequence = styleChange(entry & 1 ? "0" : "", parameters[entry >> 1]);
      return encoder.encodeInto(sequence, bytes.subarray(entry * SEQUENCE_BYTES)).written;
    });
    this.words = new Int32Array(bytes.buffer);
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
      this.#reserve(length + end - at + (scanner.count + 1) * SEQUENCE_BYTES);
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

  /** Writes the line that was scanned last. Copies may run up to three bytes over, which the next one overwrites. */
  #write(input: DataView, end: number, { looks, lengths, words }: Sequences, to: number): number {
    const { places, tokens, count } = this.#scanner;
    const view = this.#view;
    let look = -1;
    for (let cut = 0; cut < count; cut++) {
      const start = places[cut];
      const size = (cut + 1 < count ? places[cut + 1] : end) - start;
      if (size === 0) continue;
      const token = tokens[cut];
      if (looks[token] !== look) {
        const entry = 2 * token + (look < 0 ? 0 : 1);
        const length = lengths[entry];
        for (let i = 0; i < length; i += 4) view.setInt32(to + i, words[(entry * SEQUENCE_BYTES + i) >> 2], true);
        to += length;
        look = looks[token];
      }
      for (let i = 0; i < size; i += 4) view.setInt32(to + i, input.getInt32(start + i, true), true);
      to += size;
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
