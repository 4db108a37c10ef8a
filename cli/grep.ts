import { printable } from "../lib/base/text/printable.ts";
import { LineFilter } from "../lib/filter/grep/line_filter.ts";
import { matchHighlights, pickedRecords } from "../lib/output/terminal/picked_records.ts";
import { Search } from "../lib/filter/grep/source_search.ts";
import { atTheEnd } from "../lib/filter/grep/select.ts";
import { criteria, extent, GREP_FLAGS, type GrepFlags, patternOptions } from "./grep/grep_flags.ts";
import { type Operands, partOperands } from "./grep/operands.ts";
import { defineCommand } from "./runtime/command.ts";
import { spareStdout } from "./runtime/files_read.ts";
import { classifyOptions, FILTER_DRAIN_MS, holdsSeveral, openInputs, readLogs } from "./runtime/input.ts";
import { interruptExitCode } from "./runtime/interrupt.ts";
import { openOutput } from "./runtime/output.ts";
import { stdout, warn } from "./runtime/stdio.ts";

async function grep(flags: GrepFlags, { patterns, files, doubtful }: Operands): Promise<number | void> {
  const filter = new LineFilter(criteria(flags, patterns));
  const limits = extent(flags);
  const output = await openOutput({ ...flags, "source-column": flags["source-column"] || holdsSeveral(files) });
  const writesLines = !flags.quiet && !flags.count;
  if (!writesLines) spareStdout();
  const sources = openInputs(files, FILTER_DRAIN_MS);
  const options = {
    ...await classifyOptions(flags),
    passesThrough: writesLines && !filter.looksAtKeys,
    skipsClassifier: !writesLines && !filter.looksAtKeys,
  };
  const input = { logs: readLogs(sources, flags, options), areSeveral: sources.length > 1 && !flags.merge, warn };
  const search = new Search(input, filter, limits);

  if (!writesLines) {
    for await (const [name, count] of search.counts()) {
      if (doubtful !== undefined && !filter.hasSeenLines) break;
      if (!flags.quiet) await stdout.write(`${name === undefined ? "" : `${printable(name)}:`}${count}\n`);
      else if (count > 0) break;
    }
  } else {
    const isHeld = flags.reverse || limits.last !== undefined;
    const picks = isHeld ? atTheEnd(search.picks(), { ...limits, reverse: flags.reverse }) : search.picks();
    const marked = output.isPainted && !flags["invert-match"] ? patterns ?? [] : [];
    await output.write(pickedRecords(picks, {
      highlights: matchHighlights(marked, patternOptions(flags)),
      partsGroups: output.isPainted && limits.before + limits.after > 0,
    }));
  }
  // With nothing on standard input, it was meant as the input, and "no match" would hide that.
  if (doubtful !== undefined && !filter.hasSeenLines) return grep(flags, { files: [doubtful] });
  filter.finish(warn);
  return search.matches > 0 && limits.last !== 0 ? undefined : interruptExitCode() ?? 1;
}

export const command = defineCommand({
  name: "l2h-grep",
  summary: "keep the lines that match",
  usage: ["[FLAG…] [PATTERN] [FILE…]"],
  examples: [
    ["l2h-grep -i -C 2 'usb|mmc' boot.ndjson", "matches with two lines around them, whatever colours they had"],
    ["l2h-grep --level warn --stage kernel boot.log", "the kernel's warnings and errors"],
    ["l2h-grep --since 10s --until 20s boot.ndjson | l2h-tohtml > part.html", "a page of ten seconds"],
    ["journalctl -b | l2h-grep --field process=sshd --last 20 --reverse", "one program's latest lines"],
    ["l2h-grep -q 'Kernel panic' boot.log && echo crashed", "a verdict for a script"],
  ],
  about: [
    "Patterns are extended regexes, matched against the visible text. Lines keep their numbers and times. " +
    "The exit code is 1 if no line matches.",
    "With a flag that chooses lines, such as --level, the pattern may be left out: a first operand that names a file " +
    "is then a file. -e always gives a pattern.",
  ],
  flags: GREP_FLAGS,
  async run({ flags, operands }): Promise<number | void> {
    const parted = await partOperands(flags, operands);
    return grep(
      flags,
      parted.doubtful !== undefined && Deno.stdin.isTerminal() ? { files: [parted.doubtful] } : parted,
    );
  },
});
