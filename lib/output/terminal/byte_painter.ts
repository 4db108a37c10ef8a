import { Byte } from "../tokens/finders/characters.ts";
import { Scanner } from "../tokens/scanner.ts";
import type { Drawing } from "./drawing.ts";
import { MOST_PALETTES, styleChange } from "./palette.ts";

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

  constructor(parameters: readonly string[]) {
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
 * bytes to the output's, and makes no string or span. `ansiText(painter.pieces(…))` gives the same, slowly.
 */
export class BytePainter {
  #theme = "";
  #scanner: Scanner | undefined;
  readonly #sequences = new Map<string, Sequences>();
  #output = new Uint8Array(0);
  #view = new DataView(this.#output.buffer);

  /** The drawing as UTF-8. The next call overwrites it. */
  paint({ head, lines, palettes, choices, theme }: Drawing): Uint8Array {
    this.#reserve(3 * head.length);
    const { written } = encoder.encodeInto(head, this.#output);
    if (lines === "") return this.#output.subarray(0, written);
    if (theme !== this.#theme) this.#scanner = new Scanner(JSON.parse(this.#theme = theme));
    if (this.#sequences.size > MOST_PALETTES) this.#sequences.clear();
    const sequences = palettes.map((key) => this.#sequencesOf(key));
    const length = this.#writeLines(this.#scanner!.load(lines).start, sequences, choices, written);
    return this.#output.subarray(0, length);
  }

  #writeLines(at: number, sequences: readonly Sequences[], choices: Uint32Array, to: number): number {
    const scanner = this.#scanner!;
    const input = new DataView(scanner.bytes.buffer);
    for (let line = 0; line < choices.length; line++) {
      const choice = choices[line];
      const end = choice === 0 ? scanner.bytes.indexOf(Byte.LineEnd, at) : scanner.scanLine(at);
      this.#reserve(to + end - at + (scanner.count + 1) * Sequence.Bytes);
      if (choice === 0) {
        this.#output.set(scanner.bytes.subarray(at, end), to);
        to += end - at;
      } else {
        to = this.#write(input, end, sequences[choice - 1], to);
      }
      this.#output[to++] = Byte.LineEnd;
      at = end + 1;
    }
    return to;
  }

  /**
   * Writes the line that was scanned last. Most copies are short, so 16 bytes are copied whatever the length, and the
   * next copy overwrites the excess. They travel as doubles, which is exact, since no eight bytes of UTF-8 are a NaN.
   */
  #write(input: DataView, end: number, { looks, lengths, words }: Sequences, to: number): number {
    const { places, tokens, count } = this.#scanner!;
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

  #sequencesOf(key: string): Sequences {
    return this.#sequences.get(key) ?? this.#sequences.set(key, new Sequences(key.split(","))).get(key)!;
  }

  #reserve(size: number): void {
    if (size <= this.#output.length) return;
    const larger = new Uint8Array(size + (size >> 1));
    larger.set(this.#output);
    this.#output = larger;
    this.#view = new DataView(larger.buffer);
  }
}
