import code from "../../../build/kernel-paint.txt" with { type: "text" };
import { Kernel } from "../../base/bytes/kernel.ts";
import type { Part } from "../theme/default_styles.ts";
import type { Theme } from "../theme/theme.ts";
import { FIRST_HIGHLIGHT, token } from "../tokens/finders/token.ts";
import { WordMachine } from "../tokens/word_machine.ts";
import type { Drawing } from "./drawing.ts";
import { MOST_PALETTES, styleChange } from "./palette.ts";
import { Sequence } from "./sequence_layout.ts";

interface Exports {
  readonly looks: WebAssembly.Global;
  paint(at: number, count: number, palettes: number, places: number, tokens: number, to: number): number;
}

/** The scanner finds no highlights. */
const PALETTE_BYTES = 2 * FIRST_HIGHLIGHT * Sequence.Size;

const encoder = new TextEncoder();

function laidOut(parameters: readonly string[]): Uint8Array {
  const bytes = new Uint8Array(PALETTE_BYTES);
  for (let entry = 0; entry < 2 * FIRST_HIGHLIGHT; entry++) {
    const [sgr, own] = [parameters[entry >> 1], bytes.subarray(entry * Sequence.Size)];
    own[Sequence.Length] = encoder.encodeInto(styleChange(entry & 1 ? "0" : "", sgr), own).written;
    own[Sequence.Look] = sgr === "" ? 0 : parameters.indexOf(sgr) + 1;
  }
  return bytes;
}

/** Paints the drawings of one theme with kernels/paint.ts, from bytes to bytes, and makes no string or span. */
export class PaintKernel {
  readonly #kernel: Kernel<Exports>;
  readonly #free: number;
  readonly #palettes = new Map<string, Uint8Array>();

  /** Undefined where kernels cannot run. */
  static load(theme: Theme): PaintKernel | undefined {
    const { looks, stepOf } = new WordMachine(theme);
    const kernel = Kernel.load<Exports>(code, (memory) => ({
      stepOf,
      tokenNamed: (at: number, length: number): number =>
        token(String.fromCharCode(...new Uint16Array(memory(), at, length)) as Part),
    }));
    return kernel && new PaintKernel(kernel, looks);
  }

  private constructor(kernel: Kernel<Exports>, looks: Int32Array) {
    this.#kernel = kernel;
    this.#free = kernel.free();
    kernel.integers.set(looks.subarray(0, FIRST_HIGHLIGHT), kernel.exports.looks.value >> 2);
  }

  /** The drawing as UTF-8. The next call overwrites it. */
  paint({ head, lines, palettes, choices }: Drawing): Uint8Array {
    const kernel = this.#kernel;
    const choicesAt = this.#free + palettes.length * PALETTE_BYTES;
    const { start, after: places } = kernel.putText(choicesAt + 4 * choices.length, lines);
    const { bytes, integers } = kernel;
    palettes.forEach((key, at) => bytes.set(this.#palette(key), this.#free + at * PALETTE_BYTES));
    for (let line = 0; line < choices.length; line++) {
      integers[(choicesAt >> 2) + line] = choices[line] === 0 ? 0 : this.#free + (choices[line] - 1) * PALETTE_BYTES;
    }
    // A line has fewer cuts than the text has bytes with its margin.
    const tokens = places + 4 * (places - start);
    const output = tokens + 4 * (places - start);
    kernel.reserve(output + 3 * head.length);
    const to = output + encoder.encodeInto(head, kernel.bytes.subarray(output)).written;
    const end = kernel.exports.paint(start, choices.length, choicesAt, places, tokens, to);
    return kernel.bytes.subarray(output, end);
  }

  #palette(key: string): Uint8Array {
    if (this.#palettes.size > MOST_PALETTES) this.#palettes.clear();
    return this.#palettes.get(key) ?? this.#palettes.set(key, laidOut(key.split(","))).get(key)!;
  }
}
