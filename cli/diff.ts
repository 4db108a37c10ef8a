import { formatDuration, parseDuration } from "../lib/base/time/duration.ts";
import { compareLogs, newProblems, slowerThan } from "../lib/analyse/diff/compare.ts";
import type { Comparison, Sides } from "../lib/analyse/diff/comparison.ts";
import { timedRuns } from "../lib/analyse/diff/timed_runs.ts";
import type { Level } from "../lib/record/record.ts";
import { diffText } from "../lib/output/report/diff_text.ts";
import { type Log, readLog } from "../lib/analyse/diff/compared_log.ts";
import { mapSides, SIDES } from "../lib/analyse/diff/sides.ts";
import { UserError } from "../lib/base/errors/user_error.ts";
import { describeSource } from "../lib/base/streams/byte_source.ts";
import { MEASURE_FLAGS, measureOptions, REPORT_FLAGS, reportOptions } from "./report.ts";
import { type Argument, defineCommand, underHeading } from "./runtime/command.ts";
import { checkFileOutput, writeFileOutput } from "./runtime/file_output.ts";
import { classifyOptions, INPUT_FLAGS, openInputs, readLogs } from "./runtime/input.ts";
import { LEVEL_VALUE } from "./runtime/level_flag.ts";
import { isStdout, warn } from "./runtime/stdio.ts";

const FORMS = "Write BEFORE AFTER, or BEFORE… --vs AFTER… for several runs.";
/** A page has room for longer lists. */
const PAGE_TOP = 25;

function splitSides(args: readonly Argument[]): Sides<string[]> {
  const groups: string[][] = [[]];
  for (const { flag, value } of args) {
    if (flag === "vs") groups.push([]);
    else if (flag === undefined) groups.at(-1)!.push(value!);
  }
  const names = groups.flat();
  if (groups.length > 2) throw new UserError("--vs is given twice", FORMS);
  if (groups.length === 1 && names.length !== 2) throw new UserError(`two logs are needed, not ${names.length}`, FORMS);
  const [before, after] = groups.length === 1 ? names.map((name) => [name]) : groups;
  if (before.length === 0 || after.length === 0) throw new UserError("--vs needs a log on each side", FORMS);
  if (names.filter((name) => name === "-" || name === "/dev/stdin").length > 1) {
    throw new UserError("standard input can be only one of the logs", "Name a file, or use <(COMMAND).");
  }
  return { before, after };
}

/** Says why `--fail-over` fails, and whether it does. */
function reportSlower(comparison: Comparison, limit: number): boolean {
  const [worst, ...others] = slowerThan(comparison, limit);
  if (comparison.stoppedBooting) warn("the boot no longer reaches its end");
  else if (comparison.stages.length === 0 && worst === undefined) {
    throw new UserError("--fail-over has no times to compare", comparison.notes.at(-1));
  }
  if (worst !== undefined) {
    const more = others.length > 0 ? `, and ${others.length} more are over the limit` : "";
    warn(`${worst.kind === "wait" ? "the wait " : ""}${worst.name} is ${formatDuration(worst.delta)} slower${more}`);
  }
  if (!comparison.knowsNoise) warn("with one run each, the verdict of --fail-over may be down to noise");
  return comparison.stoppedBooting || worst !== undefined;
}

/** Says why `--fail-on` fails, and whether it does. A stall prints no error, and is worse than any. */
function reportNews(comparison: Comparison, level: Level): boolean {
  const [first, ...others] = newProblems(comparison, level);
  const { newBadEnd, worst } = comparison;
  if (newBadEnd) warn(`a boot ${worst.after!.check.outcome} in a way that none did before`);
  if (first !== undefined) {
    const more = others.length > 0 ? ` (and ${others.length} more)` : "";
    warn(`a new problem at line ${first.n} of ${first.file}${more}: ${first.text}`);
  }
  return newBadEnd || first !== undefined;
}

export const command = defineCommand({
  name: "l2h-diff",
  summary: "say what got slower between boots, and which lines came or went",
  usage: ["[FLAG…] BEFORE AFTER", "[FLAG…] BEFORE… --vs AFTER…"],
  examples: [
    ["l2h-diff old.ndjson new.ndjson", "compare two boots"],
    ["l2h-diff old-*.ndjson --vs new-*.ndjson", "compare several of each, which tells change from noise"],
    ["l2h-diff --fail-over 500ms old-*.ndjson --vs new-*.ndjson", "exit with 1 if something is clearly slower"],
    ["l2h-diff --fail-on error old.ndjson new.ndjson", "exit with 1 if there is a new error"],
    ["l2h-diff --html old.ndjson new.ndjson > diff.html", "a page with the two side by side"],
  ],
  about: [
    "Lines are matched although their stamps, addresses, pids and counters differ, and in whatever order parallel " +
    "services print them. Each boot of each file is a run. Take three or more a side: with one each, a real change " +
    "cannot be told from noise.",
  ],
  flags: {
    ...underHeading("What to compare", {
      vs: { help: "the logs before this flag are runs before the change, and the rest runs after it" },
      ...MEASURE_FLAGS,
    }),
    ...underHeading("Failing a build", {
      "fail-over": { value: "DURATION", help: "exit with 1 if something is clearly slower by more than this" },
      "fail-on": { ...LEVEL_VALUE, help: "exit with 1 on a new problem of this level or worse, or a new bad end" },
    }),
    ...underHeading("Report", {
      html: { help: "write a standalone page with the two side by side" },
      output: { short: "o", value: "FILE", help: "write to this file" },
      ...REPORT_FLAGS,
    }),
    ...underHeading("Input", INPUT_FLAGS),
  },
  async run({ flags, operands, inOrder }): Promise<number | void> {
    if (flags.html && flags.json) throw new UserError("--html and --json both choose the output", "Keep one.");
    const pageName = flags.html ? operands.find((name) => /\.html?$/.test(name)) : undefined;
    if (pageName !== undefined && operands.length === 3 && !flags.vs) {
      throw new UserError("--html takes no file name", `Write --html -o ${pageName}.`);
    }
    const names = splitSides(inOrder);
    const limit = flags["fail-over"] === undefined ? undefined : parseDuration(flags["fail-over"], "--fail-over");
    const layout = reportOptions(flags, isStdout(flags.output) && Deno.stdout.isTerminal());
    const classify = { ...await classifyOptions(flags), skip: { fields: true }, readsAhead: true };
    const options = measureOptions(flags, classify);

    const sources = mapSides(names, (side) => openInputs(side));
    await checkFileOutput(flags.output, flags);
    const logs: Sides<Log[]> = { before: [], after: [] };
    for (const side of SIDES) {
      for await (const { name, batches } of readLogs(sources[side], flags, classify)) {
        logs[side].push(await readLog(describeSource(name), batches, options));
      }
    }
    const comparison = compareLogs(logs);

    if (flags.html) {
      const { diffHtml } = await import("../lib/output/report/diff_html.ts");
      const shown = mapSides(logs, (side) => timedRuns(side)[0]);
      await writeFileOutput(
        flags.output,
        diffHtml(comparison, shown, flags.top === undefined ? PAGE_TOP : layout.top),
        flags,
      );
    } else {
      const cause = mapSides(
        comparison.worst,
        (worst) => worst?.check.cause && { file: worst.file, ...worst.check.cause } || null,
      );
      const json = { report: "diff", version: 1, ...comparison, worst: undefined, cause };
      await writeFileOutput(
        flags.output,
        flags.json ? `${JSON.stringify(json)}\n` : diffText(comparison, layout),
        flags,
      );
    }
    const hasNews = flags["fail-on"] !== undefined && reportNews(comparison, flags["fail-on"]);
    if (limit !== undefined && reportSlower(comparison, limit) || hasNews) return 1;
  },
});
