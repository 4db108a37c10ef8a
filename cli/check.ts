import { type BootCheck, isBad } from "../lib/analyse/check/log_check.ts";
import { type CheckedLog, hasNewFindings } from "../lib/analyse/check/many_logs.ts";
import { UserError } from "../lib/base/errors/user_error.ts";
import { compileFlagRegex } from "../lib/base/regex/limited_regex.ts";
import { checkJson } from "../lib/output/check/check_json.ts";
import { checkJunit } from "../lib/output/check/check_junit.ts";
import { checkMarkdown, LEAST_BYTES } from "../lib/output/check/check_markdown.ts";
import { bootText, logText, manyLogsText } from "../lib/output/check/check_text.ts";
import type { Batches } from "../lib/record/record.ts";
import { checkLogs, checkSideBySide } from "./check/check_logs.ts";
import { accept, openKnown } from "./check/known_flags.ts";
import { LiveReport } from "./check/live_report.ts";
import { openRedaction, REDACT_FLAGS } from "./redact_flags.ts";
import { reportOptions } from "./report.ts";
import { defineCommand, type FlagValues, underHeading } from "./runtime/command.ts";
import { checkFileOutput, FORCE_FLAG, writeFileOutput } from "./runtime/file_output.ts";
import { classifyOptions, INPUT_FLAGS, openInputs, previewClassified, readLogs } from "./runtime/input.ts";
import { LEVEL_VALUE } from "./runtime/level_flag.ts";
import { wholeNumber } from "./runtime/parse_flags.ts";
import { sharedPool } from "./runtime/shared_pool.ts";
import { isStdout, stdout, warn, writeStderr } from "./runtime/stdio.ts";
import { openSymbols, SYMBOL_FLAGS } from "./symbol_flags.ts";

const DIGEST_BYTES = 8000;

const FLAGS = {
  up: { value: "REGEX", help: "a boot is up at the first line that matches, instead of at a login or an application" },
  ...underHeading("Findings", {
    top: { value: "N", help: "list this many findings" },
    known: { value: "FILE", help: "the findings whose signatures are in this file are not new" },
    accept: { help: "add this input's findings to that file, but for those that end a boot" },
    "fail-on": { ...LEVEL_VALUE, help: "also exit with 1 for a new finding of this level or worse" },
  }),
  ...underHeading("Output", {
    json: { help: "write the report as JSON" },
    markdown: { help: "write a digest for a bug report, a job summary or a language model" },
    "max-bytes": { value: "N", help: `the most that the digest may take (${DIGEST_BYTES})` },
    junit: { value: "FILE", help: "also write JUnit XML; - writes it in place of the report" },
    ...FORCE_FLAG,
  }),
  ...SYMBOL_FLAGS,
  ...REDACT_FLAGS,
  ...underHeading("Input", INPUT_FLAGS),
} as const;

/** Which report goes to standard output. */
function formOf({ json, markdown, junit, ...flags }: FlagValues<typeof FLAGS>): "text" | "json" | "markdown" | "junit" {
  const isJunit = junit !== undefined && isStdout(junit);
  const given = [json && "--json", markdown && "--markdown", isJunit && "--junit -"].filter(Boolean);
  if (given.length > 1) throw new UserError(`${given.join(" and ")} each choose the output`, "Give one of them.");
  if (flags["max-bytes"] !== undefined && !markdown) throw new UserError("--max-bytes is for --markdown", "Give both.");
  if (flags.accept && junit !== undefined && junit === flags.known) {
    throw new UserError(`--junit would overwrite ${junit}, which --known names`, "Give it another name.");
  }
  return json ? "json" : markdown ? "markdown" : isJunit ? "junit" : "text";
}

export const command = defineCommand({
  name: "l2h-check",
  summary: "say whether each boot came up, and if not, why",
  usage: ["[FLAG…] [FILE|FOLDER…]"],
  examples: [
    ["l2h-check boot.log", "the outcome of each boot, its cause, and what to try"],
    ["l2h-ts /dev/ttyUSB0 --until 'login:' --timeout 90 | l2h-check", "check a board as it boots"],
    ["l2h-check nightly/", "a line for each log, then the bad boots by their cause"],
    ["l2h-check --known known.txt --accept good.log", "accept the errors that a good boot has"],
    ["l2h-check --known known.txt --fail-on error --junit boot.xml boot.log", "fail a job on a new error too"],
    ["l2h-check --markdown boot.log", "a digest for a bug report"],
  ],
  about: [
    "Gives each boot an outcome: booted, crashed, failed (it said that it cannot go on), stalled (it went silent) or " +
    "restarted (it was told to reset, which is no failure). Exits with 1 if any boot crashed, failed or stalled.",
  ],
  flags: FLAGS,
  async run({ flags, operands }): Promise<number | void> {
    const form = formOf(flags);
    const failOn = flags["fail-on"];
    const maxBytes = wholeNumber(flags["max-bytes"] ?? `${DIGEST_BYTES}`, "--max-bytes", LEAST_BYTES);
    const top = flags.top === undefined ? undefined : wholeNumber(flags.top, "--top");
    const layout = { ...reportOptions({}), top, failOn, hasKnown: flags.known !== undefined, explain: flags.explain };
    const up = flags.up === undefined ? undefined : compileFlagRegex(flags.up, "--up");
    const classify = await classifyOptions(flags);
    const addFrames = await openSymbols(flags, classify);
    const redaction = await openRedaction(flags, classify.rules);
    const sources = openInputs(operands);
    const known = await openKnown(flags.known, flags.accept);
    const junitFile = { flag: "--junit", force: flags.force };
    await checkFileOutput(flags.junit, junitFile);
    await redaction?.learn(await previewClassified(sources, flags, classify));

    const options = { rules: classify.rules?.check, known: known?.signatures, up, timeLimit: classify.timeLimit, warn };
    const isLive = sources.length === 1 && sources[0].reread === undefined;
    async function tell(boot: BootCheck, isRepeat: boolean): Promise<void> {
      if (form !== "text") return writeStderr(bootText(boot, true, { hasColour: false }));
      await stdout.write(bootText(boot, isRepeat, layout));
    }
    const hidden = (text: string): string => redaction?.text(text) ?? text;
    const reading = { ...classify, partials: isLive, readsAhead: !isLive };
    const live = isLive ? new LiveReport(options, tell) : undefined;
    const prepare = (batches: Batches): Batches => {
      const shown = redaction?.apply(addFrames(batches), { quiet: true }) ?? addFrames(batches);
      return live?.watch(shown) ?? shown;
    };
    // Only this thread can keep one stand-in for each value, one symbolizer, and a user's regexes within their time.
    const standsAlone = (redaction ?? classify.rules ?? up) === undefined && flags.elf.length === 0 && !flags.merge;
    const pool = standsAlone && sources.length > 1 ? sharedPool() : undefined;
    const checked = pool !== undefined
      ? await checkSideBySide(sources, { flags, known: known?.signatures }, pool, classify.pool)
      : await checkLogs(readLogs(sources, flags, reading), options, prepare);
    let logs = checked.map((log): CheckedLog => (
      { ...log, file: hidden(log.file), error: log.error && hidden(log.error) }
    ));
    redaction?.report();
    if (logs.length === 1 && logs[0].error !== undefined) return 2;
    if (flags.accept) logs = await accept(known!, logs);

    if (flags.junit !== undefined) await writeFileOutput(flags.junit, checkJunit(logs, failOn), junitFile);
    if (form === "json") await writeFileOutput(undefined, checkJson(logs));
    if (form === "markdown") await stdout.write(checkMarkdown(logs, maxBytes));
    if (form === "text") {
      await stdout.write(logs.length === 1 ? logText(logs[0], layout, live?.told) : manyLogsText(logs, layout));
    }
    if (logs.some(({ error }) => error !== undefined)) return 2;
    if (logs.some((log) => isBad(log.outcome) || failOn !== undefined && hasNewFindings(log, failOn))) return 1;
  },
});
