import { classifyBatches } from "../lib/classify/classifier.ts";
import { LineFilter } from "../lib/filter/grep/line_filter.ts";
import { matchHighlights, pickedRecords } from "../lib/output/terminal/picked_records.ts";
import { Search } from "../lib/filter/grep/source_search.ts";
import { atTheEnd } from "../lib/filter/grep/select.ts";
import type { ByteSource } from "../lib/base/streams/byte_source.ts";
import { readSource } from "../lib/input/reader.ts";
import type { Batches } from "../lib/record/record.ts";
import { criteria, extent, GREP_FLAGS, patternOptions } from "./grep/grep_flags.ts";
import { partOperands } from "./grep/operands.ts";
import { defineCommand } from "./runtime/command.ts";
import { spareStdout } from "./runtime/files_read.ts";
import { classifyOptions, FILTER_DRAIN_MS, openInputs, readOptions } from "./runtime/input.ts";
import { interruptExitCode } from "./runtime/interrupt.ts";
import { openOutput } from "./runtime/output.ts";
import { stdout, warn } from "./runtime/stdio.ts";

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
    const { patterns, files, doubtful } = await partOperands(flags, operands);
    const filter = new LineFilter(criteria(flags, patterns));
    const limits = extent(flags);
    const output = await openOutput({ ...flags, "source-column": flags["source-column"] || files.length > 1 });
    const writesLines = !flags.quiet && !flags.count;
    if (!writesLines) spareStdout();
    const sources = openInputs(doubtful !== undefined && Deno.stdin.isTerminal() ? [doubtful] : files, FILTER_DRAIN_MS);
    const options = await classifyOptions(flags);
    const read = (source: ByteSource): Batches => {
      const batches = readSource(source, readOptions(flags));
      return writesLines || filter.looksAtKeys ? classifyBatches(batches, options) : batches;
    };
    const search = new Search(sources, read, filter, limits);

    if (!writesLines) {
      for await (const [name, count] of search.counts()) {
        if (!flags.quiet) await stdout.write(`${sources.length > 1 ? `${name}:` : ""}${count}\n`);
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
    // With nothing on standard input, it was meant as a file, and "no match" would hide that it is missing.
    if (doubtful !== undefined && !filter.hasSeenLines) openInputs([doubtful]);
    filter.finish(warn);
    return search.matches > 0 && limits.last !== 0 ? undefined : interruptExitCode() ?? 1;
  },
});
