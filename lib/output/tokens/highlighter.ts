import { compileUserRegex, escapeRegex } from "../../base/regex/user_regex.ts";
import type { Highlight, Theme } from "../theme/theme.ts";
import { overlay, type Span } from "./spans.ts";
import { FIRST_HIGHLIGHT } from "./finders/token.ts";

const NONE: readonly Span[] = [];
/** As for the scanner: letters from Latin to Arabic make words, and scripts that use no spaces do not. */
const WORD_CHARACTER = "[\\w\\u00c0-\\u07ff]";

type Limit = (regex: RegExp) => RegExp;

function compile(highlight: Highlight, limit: Limit): RegExp | undefined {
  if ("words" in highlight) {
    const words = highlight.words.filter((word) => word !== "").sort((a, b) => b.length - a.length).map(escapeRegex);
    if (words.length === 0) return undefined;
    return new RegExp(`(?<!${WORD_CHARACTER})(?:${words.join("|")})(?!${WORD_CHARACTER})`, "g");
  }
  try {
    const regex = compileUserRegex(highlight.regex, "a theme's regex", "g");
    // As in tailspin, a regex with exactly one group paints only that group.
    const hasOneGroup = new RegExp(`|${regex.source}`, regex.flags).exec("")!.length === 2;
    return limit(hasOneGroup ? new RegExp(regex, `${regex.flags}d`) : regex);
  } catch {
    // A theme file is checked as it loads. This one came in a stream, and the log matters more than its colours.
    return undefined;
  }
}

/** Whether `at` lies between the halves of one character. */
function splitsPair(text: string, at: number): boolean {
  return (text.charCodeAt(at) & 0xfc00) === 0xdc00;
}

function matches(regex: RegExp, text: string, token: number): readonly Span[] {
  let spans: Span[] | undefined;
  regex.lastIndex = 0;
  for (let match = regex.exec(text); match !== null; match = regex.exec(text)) {
    let [start, end] = match.indices?.[1] ?? [match.index, regex.lastIndex];
    if (match[0] === "") regex.lastIndex += splitsPair(text, regex.lastIndex + 1) ? 2 : 1;
    if (start === end) continue;
    if (splitsPair(text, start)) start--;
    if (splitsPair(text, end)) end++;
    start = Math.max(start, spans?.at(-1)?.end ?? 0);
    if (start < end) (spans ??= []).push({ start, end, token });
  }
  return spans ?? NONE;
}

/** Finds the words and regexes that a user has named. Works in a browser. */
export class Highlighter {
  /** The weakest first. */
  readonly #patterns: readonly (readonly [RegExp, token: number])[];

  /** `limit` keeps a user's regex from running without end, where the platform can. */
  constructor(theme: Theme, limit: Limit = (regex) => regex) {
    this.#patterns = (theme.highlights ?? []).flatMap((highlight, index) => {
      const regex = compile(highlight, limit);
      return regex === undefined ? [] : [[regex, FIRST_HIGHLIGHT + index] as const];
    }).reverse();
  }

  /** The highlights of one line, in order. */
  spans(text: string): readonly Span[] {
    if (this.#patterns.length === 0) return NONE;
    let spans = NONE;
    for (const [regex, token] of this.#patterns) spans = overlay(spans, matches(regex, text, token));
    return spans;
  }
}
