import { parseDuration } from "../lib/base/time/duration.ts";
import { UserError } from "../lib/base/errors/user_error.ts";
import type { Batch } from "../lib/record/record.ts";
import { clockFor } from "../lib/filter/pauses/pause_label.ts";
import { markPauses } from "../lib/output/spacer/mark_pauses.ts";
import { isDash, MOST_DASHES, MOST_PADDING } from "../lib/output/terminal/pause_rule.ts";
import { defineCommand } from "./runtime/command.ts";
import { FILTER_DRAIN_MS, openInputs } from "./runtime/input.ts";
import { wholeNumber } from "./runtime/parse_flags.ts";
import { isScreen, screenSize } from "./runtime/screen.ts";
import { stdout, useColour, warn } from "./runtime/stdio.ts";

function count(text: string | undefined, flag: string, most: number): number | undefined {
  const value = text === undefined ? undefined : wholeNumber(text, flag);
  if (value !== undefined && value > most) throw new UserError(`${flag} can be ${most} at most`);
  return value;
}

export const command = defineCommand({
  name: "l2h-spacer",
  summary: "mark the pauses in a log with a rule",
  usage: ["[FLAG…] [FILE…]"],
  examples: [
    ["journalctl -f | l2h-classify --ansi | l2h-spacer --after 5", "draw a rule when the journal is quiet for 5 s"],
    ["l2h-spacer --stamps --after 2 boot.log", "find the pauses of a stored log, from its own stamps"],
    ["l2h-spacer boot.ndjson | l2h-tohtml -o boot.html", "mark the pauses of a capture in its page"],
  ],
  about: [
    "A rule has the date, the time, and the time since the last rule. Text passes byte for byte. Among records the " +
    "rule is a spacer record, and pauses are also found from their t.",
  ],
  flags: {
    after: { short: "a", value: "SECONDS", help: "the shortest pause, 1 by default; also like 250ms or 2m" },
    dash: { short: "d", value: "CHARACTER", help: "what the rule is drawn with, ━ by default" },
    padding: { short: "p", value: "N", help: "empty lines above and below the rule" },
    width: { short: "w", value: "N", help: "the number of dashes; by default they fill the terminal's width" },
    right: { help: "put the date and time on the right" },
    timezone: { value: "ZONE", help: "show the time in this zone, such as Europe/London" },
    stopwatch: { help: "on a terminal, keep the rule counting how long the pause has lasted" },
    stamps: { help: "also find pauses from the stamps in the text" },
    "time-format": { value: "PATTERN", help: "the strftime pattern of a stamp; implies --stamps" },
    "no-color": { help: "as --color never" },
    "force-color": { help: "as --color always" },
  },
  async run({ flags, operands }): Promise<void> {
    const { dash, "time-format": timeFormat } = flags;
    if (dash !== undefined && !isDash(dash)) throw new UserError("--dash needs a visible character", "Try --dash =.");
    if (flags["no-color"] && flags["force-color"]) throw new UserError("give --no-color or --force-color, not both");
    const classifier = flags.stamps || timeFormat !== undefined
      ? new (await import("../lib/classify/classifier.ts")).Classifier({ timeFormat, skip: { fields: true }, warn })
      : undefined;
    let hasTimes = false;
    const readStamps = classifier && ((lines: Batch): void => {
      classifier.classify(lines);
      hasTimes ||= lines.some((line) => line.t !== undefined);
    });
    const options = {
      after: parseDuration(flags.after ?? "1", "--after"),
      layout: {
        dash,
        padding: count(flags.padding, "--padding", MOST_PADDING),
        width: count(flags.width, "--width", MOST_DASHES),
        right: flags.right || undefined,
      },
      clock: clockFor(flags.timezone),
      colour: flags["force-color"] || !flags["no-color"] && useColour(isScreen(Deno.stdout)),
      columns: () => screenSize().columns,
      stopwatch: flags.stopwatch && isScreen(Deno.stdout),
      readStamps,
    };
    await markPauses(openInputs(operands, FILTER_DRAIN_MS), stdout, options);
    classifier?.end();
    if (flags.stamps && timeFormat === undefined && !hasTimes) {
      warn("no line has a stamp that is recognised", "Describe it with --time-format.");
    }
  },
});
