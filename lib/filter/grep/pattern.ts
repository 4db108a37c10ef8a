import { limitRegex } from "../../base/regex/limited_regex.ts";
import { compileUserRegex, escapeRegex } from "../../base/regex/user_regex.ts";

/** How patterns are read: grep's `-i`, `-F`, `-w` and `-x`. */
export interface PatternOptions {
  readonly ignoreCase?: boolean;
  readonly fixed?: boolean;
  readonly word?: boolean;
  readonly wholeLine?: boolean;
}

/** Anything but the letters of scripts that part their words. `\p{L}` would force Unicode mode on the pattern. */
const NO_LETTER = String.raw`[^\w\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u1fff]`;
const WORD_EDGES: Readonly<Record<string, string>> = { "\\<": "\\b", "\\>": "\\b" };

/** As in grep, each line of a pattern is a pattern. */
export function compileEach(patterns: readonly string[], what: string, options: PatternOptions): RegExp[] {
  return patterns.flatMap((pattern) => pattern.split("\n")).map((pattern) => {
    const written = options.fixed ? escapeRegex(pattern) : pattern.replace(/\\./g, (pair) => WORD_EDGES[pair] ?? pair);
    return compileUserRegex(written, what, options.ignoreCase ? "i" : "");
  });
}

/** Compiles the patterns of one flag, which `what` names in an error. */
export function compilePatterns(patterns: readonly string[], what: string, options: PatternOptions): RegExp[] {
  return compileEach(patterns, what, options).map(({ source, flags }) => {
    if (options.wholeLine) return new RegExp(`^(?:${source})$`, flags);
    // No look-around here: it would keep a runaway pattern from V8's linear-time engine.
    return new RegExp(options.word ? `(?:^|${NO_LETTER})(?:${source})(?:${NO_LETTER}|$)` : source, flags);
  }).map((regex) => limitRegex(regex, what));
}

/** Whether any of the patterns matches. */
export function matchesAny(patterns: readonly RegExp[], text: string): boolean {
  for (const pattern of patterns) if (pattern.test(text)) return true;
  return false;
}
