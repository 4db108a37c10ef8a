import type { Theme } from "../theme/theme.ts";
import { Highlighter } from "./highlighter.ts";
import { Scanner } from "./scanner.ts";
import { overlay, type Span } from "./spans.ts";
import { FINDERS } from "./finders/all_finders.ts";
import { Byte } from "./finders/characters.ts";
import { Machine } from "./machine_layout.ts";
import { WordMachine } from "./word_machine.ts";

const encoder = new TextEncoder();

/** Finds the tokens of a line, in string offsets. Works in a browser. */
export class Tokenizer {
  readonly #scanner: Scanner;
  readonly #highlighter: Highlighter;
  readonly #looks: Int32Array;

  constructor(theme: Theme = {}) {
    const { looks, stepOf } = new WordMachine(theme);
    this.#scanner = new Scanner(FINDERS, this.#looks = looks, stepOf);
    this.#highlighter = new Highlighter(theme);
  }

  /** The tokens with the highlights over them, in order and without overlap. */
  spans(text: string): readonly Span[] {
    return overlay(this.tokens(text), this.highlights(text));
  }

  /** The user's words and regexes alone. They belong over the log's own colours. */
  highlights(text: string): readonly Span[] {
    return this.#highlighter.spans(text);
  }

  /** The built-in tokens alone. They belong under the log's own colours. Neighbours that look alike are one span. */
  tokens(text: string): readonly Span[] {
    const scanner = this.#scanner;
    let at = this.#load(text);
    const lineEnd = scanner.scanLine(at);
    const { bytes, places, tokens, count } = scanner;
    const spans: { start: number; end: number; token: number }[] = [];
    for (let cut = 0, end = 0; cut < count; cut++) {
      const start = end;
      // A character has one byte that is no continuation, and takes two string offsets if it has four bytes.
      for (const stop = cut + 1 < count ? places[cut + 1] : lineEnd; at < stop; at++) {
        if ((bytes[at] & 0xc0) !== 0x80) end += bytes[at] >= 0xf0 ? 2 : 1;
      }
      const token = tokens[cut];
      if (token === 0 || start === end) continue;
      const last = spans.at(-1);
      if (last?.end === start && this.#looks[last.token] === this.#looks[token]) last.end = end;
      else spans.push({ start, end, token });
    }
    return spans;
  }

  /** Gives the scanner a text, and returns where that begins in its bytes. */
  #load(text: string): number {
    const scanner = this.#scanner;
    const room = 3 * text.length + 2 * Machine.Margin;
    if (room > scanner.bytes.length) {
      scanner.bytes = new Uint8Array(2 * room).fill(Byte.LineEnd, 0, Machine.Margin);
      [scanner.places, scanner.tokens] = [new Int32Array(2 * room), new Int32Array(2 * room)];
    }
    const end = Machine.Margin + encoder.encodeInto(text, scanner.bytes.subarray(Machine.Margin)).written;
    scanner.bytes.fill(Byte.LineEnd, end, end + Machine.Margin);
    return Machine.Margin;
  }
}
