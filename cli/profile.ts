import { UserError } from "../lib/base/errors/user_error.ts";
import { bootTitle } from "../lib/output/report/boot_title.ts";
import {
  type Budget,
  budgetedBoots,
  checkBudget,
  checkBudgetName,
  describeVerdict,
  isBystander,
  parseBudgets,
} from "../lib/analyse/profile/budget.ts";
import type { Boot } from "../lib/analyse/profile/boot_profile.ts";
import { profileJson } from "../lib/output/report/profile_json.ts";
import { profileText } from "../lib/output/report/profile_text.ts";
import { ALL_UNITS, MAX_BOOTS, profileBatches } from "../lib/analyse/profile/profiler.ts";
import { chromeTrace } from "../lib/output/report/chrome_trace.ts";
import { MEASURE_FLAGS, measureOptions, REPORT_FLAGS, reportOptions } from "./report.ts";
import { defineCommand, underHeading } from "./runtime/command.ts";
import { checkFileOutput, writeFileOutput } from "./runtime/file_output.ts";
import { classifyOptions, INPUT_FLAGS, openInputs, readClassified } from "./runtime/input.ts";
import { wholeNumber } from "./runtime/parse_flags.ts";
import { isStdout, warn } from "./runtime/stdio.ts";

/** How many waits and problems are kept for JSON and a trace, unless --top asks for more. */
const LEAST_KEPT = 50;

/** A loop of boots would miss a budget thousands of times. */
const MOST_MISSES = 20;

/** The budgets that were missed, in words. */
class Misses {
  count = 0;
  readonly #lines: string[] = [];

  constructor(readonly budgets: readonly Budget[]) {}

  check(boot: Boot, title: () => string): void {
    for (const budget of this.budgets) {
      const verdict = checkBudget(boot, budget);
      if (verdict.result !== "ok" && ++this.count <= MOST_MISSES) this.#lines.push(title() + describeVerdict(verdict));
    }
  }

  tell(): void {
    for (const line of this.#lines) warn(line);
    if (this.count > MOST_MISSES) warn(`budgets were missed ${this.count - MOST_MISSES} more times`);
  }
}

export const command = defineCommand({
  name: "l2h-profile",
  summary: "say where the time of a boot went",
  usage: ["[FLAG…] [FILE…]"],
  examples: [
    ["l2h-profile boot.ndjson", "stages, the longest waits, units, problems and advice"],
    ["l2h-ts /dev/ttyUSB0 --until 'login:' | l2h-profile", "profile a board as it boots"],
    ["l2h-profile --budget total=30s,kernel=4s boot.ndjson", "exit with 1 if the boot is too slow"],
    ["l2h-profile --from 'Starting kernel' --to 'app ready' boot.log", "measure a part of your own choice"],
    ["l2h-profile --trace boot.trace.json boot.ndjson", "also write a trace for Perfetto"],
  ],
  about: [
    "Reads a capture, or any log with stamps, and reports on each boot in it. A boot ends at the login prompt, or " +
    "else at its last line. A budget is also missed if what it names never came or never ended, or has no times.",
  ],
  flags: {
    ...underHeading("What to measure", {
      ...MEASURE_FLAGS,
      baud: { value: "RATE", help: "the console's rate, for a log that does not say it" },
    }),
    ...underHeading("Failing a build", {
      budget: { value: "NAME=DURATION,…", repeat: true, help: "exit with 1 if total, a stage or a unit takes longer" },
    }),
    ...underHeading("Report", {
      all: { help: "show every boot, though some are alike" },
      trace: {
        value: "FILE",
        help: "write Chrome trace JSON, which Perfetto opens; - writes it in place of the report",
      },
      ...REPORT_FLAGS,
    }),
    ...underHeading("Input", INPUT_FLAGS),
  },
  async run({ flags, operands }): Promise<number | void> {
    const budgets = flags.budget.flatMap(parseBudgets);
    const layout = { ...reportOptions(flags), foldsBoots: !flags.all };
    const [misses, laterMisses] = [new Misses(budgets), new Misses(budgets)];
    const isTraceOnly = flags.trace !== undefined && isStdout(flags.trace);
    if (isTraceOnly && flags.json) throw new UserError("--json and --trace - both want the output", "Name a file.");
    const classify = await classifyOptions(flags);
    const kept = Math.max(layout.top, LEAST_KEPT);
    const gaps = flags.json || flags.trace !== undefined ? kept : layout.top;
    const options = {
      ...measureOptions(flags, classify),
      advice: true,
      baud: flags.baud === undefined ? undefined : wholeNumber(flags.baud, "--baud", 1),
      limits: { gaps, problems: kept, units: Math.max(kept, ALL_UNITS) },
      onOmitted: (boot: Boot): void => laterMisses.check(boot, () => `The boot at line ${boot.first.n}: `),
    };
    const sources = openInputs(operands);
    const traceFile = { flag: "--trace", force: flags.force };
    await checkFileOutput(flags.trace, traceFile);
    const batches = await readClassified(sources, flags, { ...classify, readsAhead: true });
    const profile = await profileBatches(batches, options);
    const { boots } = profile;
    for (const budget of budgets) checkBudgetName(budget, boots);

    if (flags.trace !== undefined) {
      await writeFileOutput(flags.trace, `${JSON.stringify(chromeTrace(boots))}\n`, traceFile);
    }
    if (flags.json) {
      await writeFileOutput("-", profileJson(profile, budgets, flags.top === undefined ? Infinity : layout.top));
    } else if (!isTraceOnly) await writeFileOutput("-", profileText(profile, budgets, layout));

    if (profile.omittedBoots > 0) warn(`only the first ${MAX_BOOTS} boots are shown; budgets hold for all`);
    if (boots.length === 0) warn(options.from ? "no line matches --from" : "the input holds no lines");
    else if (options.to && boots.every((boot) => boot.endedBy !== "match")) warn("no line matches --to");
    for (const { src } of budgets.length > 0 ? boots.filter((boot) => isBystander(boot, boots)) : []) {
      warn(`the lines of ${src ?? "the unnamed source"} are no boot, so no budget holds for them`);
    }
    for (const boot of budgetedBoots(boots)) {
      misses.check(boot, () => boots.length > 1 ? `${bootTitle(boots, boots.indexOf(boot))}: ` : "");
    }
    misses.tell();
    laterMisses.tell();
    if (misses.count + laterMisses.count > 0 || boots.length === 0 && (budgets.length > 0 || options.from)) return 1;
  },
});
