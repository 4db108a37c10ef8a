/** The flags of `l2h-grep`, and what they mean to lib/grep. */
import { CHOICE_KEYS, type Criteria } from "../../lib/filter/grep/line_filter.ts";
import { compilePatterns, type PatternOptions } from "../../lib/filter/grep/pattern.ts";
import type { Extent } from "../../lib/filter/grep/select.ts";
import { type Flags, type FlagValues, underHeading } from "../runtime/command.ts";
import { INPUT_FLAGS } from "../runtime/input.ts";
import { LEVEL_VALUE } from "../runtime/level_flag.ts";
import { OUTPUT_FLAGS } from "../runtime/output.ts";
import { commaList, wholeNumber } from "../runtime/parse_flags.ts";

export const GREP_FLAGS = {
  ...underHeading("Patterns", {
    regexp: { short: "e", value: "PATTERN", repeat: true, help: "a pattern; a line may match any of several" },
    file: { short: "f", value: "FILE", repeat: true, help: "take patterns from this file, one a line" },
    "ignore-case": { short: "i", help: "match upper and lower case alike" },
    "fixed-strings": { short: "F", help: "take patterns as plain text" },
    "extended-regexp": { short: "E", hidden: true, help: "patterns are always extended" },
    "perl-regexp": { short: "P", hidden: true, help: "patterns always have Perl's classes" },
    "word-regexp": { short: "w", help: "match whole words" },
    "line-regexp": { short: "x", help: "match whole lines" },
    "invert-match": { short: "v", help: "keep the lines that do not match" },
    exclude: { value: "PATTERN", repeat: true, help: "drop the lines that match this" },
  }),
  ...underHeading("Other conditions", {
    level: { ...LEVEL_VALUE, help: "keep this level and worse" },
    stage: { value: "A,B,…", repeat: true, help: "keep these stages; '!A' keeps all but A" },
    class: { value: "A,B,…", repeat: true, help: "the same for classes" },
    boot: { value: "N,…", repeat: true, help: "the same for boots, counted from 1" },
    src: { value: "A,B,…", repeat: true, help: "the same for sources" },
    tag: { value: "A,B,…", repeat: true, help: "the same for a logger's tags" },
    field: { value: "NAME=VALUE", repeat: true, help: "keep lines with this field; NAME!=VALUE drops them" },
    since: { value: "TIME", help: "keep lines from this time on, like 12.5, 2m, 14:39 or '2026-03-01 14:39'" },
    until: { value: "TIME", help: "keep lines up to this time" },
  }),
  ...underHeading("How much to keep", {
    "after-context": { short: "A", value: "N", help: "add N lines after each match" },
    "before-context": { short: "B", value: "N", help: "add N lines before each match" },
    context: { short: "C", value: "N", takesBareNumber: true, help: "add N lines before and after; so does -N" },
    "max-count": { short: "m", value: "N", help: "stop after N matches in a file" },
    last: { value: "N", help: "keep only the last N matches" },
  }),
  ...underHeading("Output", {
    reverse: { help: "write the last line first" },
    count: { short: "c", help: "write only the number of matches" },
    quiet: { short: "q", help: "write nothing, and end at the first match" },
    "line-number": { short: "n", help: "begin each painted line with its number; records always have it" },
  }),
  ...underHeading("Output", OUTPUT_FLAGS),
  ...underHeading("Input", INPUT_FLAGS),
} as const satisfies Flags;

export type GrepFlags = FlagValues<typeof GREP_FLAGS>;

/** How the flags say that patterns are read. */
export function patternOptions(flags: GrepFlags): PatternOptions {
  const { "ignore-case": ignoreCase, "fixed-strings": fixed, "word-regexp": word, "line-regexp": wholeLine } = flags;
  return { ignoreCase, fixed, word, wholeLine };
}

/** What the flags and patterns ask of a line. */
export function criteria(flags: GrepFlags, patterns: readonly string[] | undefined): Criteria {
  const options = patternOptions(flags);
  return {
    patterns: patterns && compilePatterns(patterns, "the pattern", options),
    invert: flags["invert-match"],
    excluded: compilePatterns(flags.exclude, "--exclude", options),
    level: flags.level,
    choices: Object.fromEntries(
      CHOICE_KEYS.map((key) => [key, commaList(flags[key], `--${key}`)]),
    ) as unknown as Criteria["choices"],
    fields: flags.field,
    since: flags.since,
    until: flags.until,
  };
}

/** How much is written around and of the matches. A count or a verdict needs no context. */
export function extent(flags: GrepFlags): Extent & { readonly last?: number } {
  const number = (name: "context" | "before-context" | "after-context" | "max-count" | "last"): number | undefined =>
    flags[name] === undefined ? undefined : wholeNumber(flags[name], `--${name}`);
  const [around, most, last] = [number("context") ?? 0, number("max-count") ?? Infinity, number("last")];
  const [before, after] = [number("before-context") ?? around, number("after-context") ?? around];
  if (flags.quiet) return { before: 0, after: 0, most: Math.min(most, last ?? 1, 1) };
  return flags.count ? { before: 0, after: 0, most: Math.min(most, last ?? most) } : { before, after, most, last };
}
