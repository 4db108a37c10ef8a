/** What l2h-profile and l2h-diff share: the flags that say what is measured, and where the report goes. */
import type { ProfileOptions } from "../lib/analyse/profile/profiler.ts";
import type { ReportOptions } from "../lib/output/layout/report_layout.ts";
import { timingRules } from "../lib/analyse/profile/timing_rules.ts";
import type { ClassifyOptions } from "../lib/classify/classifier.ts";
import { compileFlagRegex } from "../lib/base/regex/limited_regex.ts";
import type { Flags, FlagValues } from "./runtime/command.ts";
import { FORCE_FLAG } from "./runtime/file_output.ts";
import { wholeNumber } from "./runtime/parse_flags.ts";
import { useColour } from "./runtime/stdio.ts";

export const MEASURE_FLAGS = {
  from: { value: "REGEX", help: "measure from the first line of each boot that matches" },
  to: { value: "REGEX", help: "measure to the first line that matches, instead of the login prompt" },
} as const satisfies Flags;

export const REPORT_FLAGS = {
  top: { value: "N", help: "how many entries each list shows (10)" },
  json: { help: "write the report as JSON" },
  ...FORCE_FLAG,
} as const satisfies Flags;

type ReportFlags = FlagValues<typeof MEASURE_FLAGS & typeof REPORT_FLAGS>;

/** Where each boot begins and ends, and what the loaded rule files say of times and outcomes. */
export function measureOptions({ from, to }: ReportFlags, classify: ClassifyOptions): ProfileOptions {
  return {
    from: from === undefined ? undefined : compileFlagRegex(from, "--from"),
    to: to === undefined ? undefined : compileFlagRegex(to, "--to"),
    rules: timingRules(classify.rules?.timing),
    check: { rules: classify.rules?.check, timeLimit: classify.timeLimit, warn: classify.warn },
  };
}

/** The layout for standard output, or for a file. */
export function reportOptions(
  { top }: { readonly top?: string },
  isTerminal: boolean = Deno.stdout.isTerminal(),
): ReportOptions {
  return {
    columns: isTerminal ? Deno.consoleSize().columns || undefined : undefined,
    hasColour: useColour(isTerminal),
    top: top === undefined ? 10 : wholeNumber(top, "--top", 1),
  };
}
