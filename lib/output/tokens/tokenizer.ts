import { sgrParameters } from "../../record/terminal/style.ts";
import type { Theme } from "../theme/theme.ts";
import { Highlighter } from "./highlighter.ts";
import { Scanner } from "./scanner.ts";
import { overlay, type Span } from "./spans.ts";
import { tokenStyles } from "./finders/token.ts";

/** Finds the tokens of a line, in string offsets. Works in a browser. */
export class Tokenizer {
  readonly #scanner: Scanner;
  readonly #highlighter: Highlighter;
  readonly #looks: readonly string[];

  constructor(theme: Theme = {}) {
    this.#scanner = new Scanner(theme);
    this.#highlighter = new Highlighter(theme);
    this.#looks = tokenStyles(theme).map(sgrParameters);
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
    let at = scanner.load(text).start;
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
}
