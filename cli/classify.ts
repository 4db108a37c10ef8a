import { classifyBatches } from "../lib/classify/classify_batches.ts";
import { UserError } from "../lib/base/errors/user_error.ts";
import type { ByteSource } from "../lib/base/streams/byte_source.ts";
import { asOwnRun, type ReadOptions, readSource } from "../lib/input/reader.ts";
import type { Batches } from "../lib/record/record.ts";
import { defineCommand, underHeading } from "./runtime/command.ts";
import { isStdin, noteInput } from "./runtime/files_read.ts";
import {
  classifyOptions,
  FILTER_DRAIN_MS,
  INPUT_FLAGS,
  openInputs,
  readClassified,
  readOptions,
} from "./runtime/input.ts";
import { interrupted } from "./runtime/interrupt.ts";
import { openOutput, OUTPUT_FLAGS } from "./runtime/output.ts";
import { isScreen } from "./runtime/screen.ts";
import { stdout, warn } from "./runtime/stdio.ts";
import { openSymbols, SYMBOL_FLAGS } from "./symbol_flags.ts";

async function followed(names: readonly string[], options: ReadOptions, tell: typeof warn): Promise<Batches> {
  const { followFile } = await import("../lib/edge/files/follow_file.ts");
  names.forEach(noteInput);
  const open = (name: string): ByteSource =>
    isStdin(name) ? openInputs([name], FILTER_DRAIN_MS)[0] : followFile(name, interrupted, tell);
  if (names.length === 1) return readSource(open(names[0]), options);
  const { interleave } = await import("../lib/base/streams/interleave.ts");
  return interleave(names.map((name) => asOwnRun(readSource(open(name), options), name)));
}

export const command = defineCommand({
  name: "l2h-classify",
  summary: "give each line its time, stage, level, class and fields, or paint it",
  usage: ["[FLAG…] [FILE…]", "[FLAG…] --exec COMMAND"],
  examples: [
    ["l2h-classify boot.log", "read a log in colour, in a pager"],
    ["journalctl -f | l2h-classify --ansi | l2h-spacer", "follow the journal in colour, and mark its pauses"],
    ["l2h-classify -fp --highlight red:eth0 /var/log/syslog", "follow a file, and make one word stand out"],
    ["l2h-classify boot.log | jq -r .stage", "print the stage of each line"],
  ],
  about: [
    "It writes records into a pipe or file, and painted text on a terminal, where a file opens in a pager. It takes " +
    "tailspin's flags and themes; l2h help terminal has the groups, the colours and the format of a theme.",
  ],
  flags: {
    follow: { short: "f", help: "go on reading as the files grow, are rotated or appear" },
    print: { short: "p", help: "write to the terminal, not to a pager" },
    exec: { short: "e", value: "COMMAND", help: "read the output of a shell command" },
    pager: { value: "COMMAND", help: "the pager; it reads standard input, or the file that [FILE] stands for" },
    ...underHeading("Output", OUTPUT_FLAGS),
    ...underHeading("Colours", {
      "generate-default-theme": { help: "print the default theme, as a file to start from" },
    }),
    ...SYMBOL_FLAGS,
    ...underHeading("Input", INPUT_FLAGS),
  },
  async run({ flags, operands }): Promise<number | void> {
    if (flags["generate-default-theme"]) {
      return stdout.write((await import("../lib/output/theme/default_theme_file.ts")).defaultThemeFile());
    }
    if (flags.exec !== undefined && operands.length > 0) {
      throw new UserError(`--exec and ${operands[0]} are both input`, "Put a command with arguments in quotes.");
    }
    if (flags.follow && flags.merge) {
      throw new UserError(
        "--merge would wait for ever on a quiet file",
        "--follow alone interleaves lines as they come.",
      );
    }
    const output = await openOutput({ ...flags, "source-column": flags["source-column"] || flags.merge });
    const classifying = { ...await classifyOptions(flags), skip: output.skip };
    const addFrames = await openSymbols(flags, classifying);
    const namesFile = !operands.every(isStdin);
    const isLive = flags.exec !== undefined || flags.follow;
    const mayPage = output.isPainted && !flags.print && isScreen(Deno.stdout) &&
      (namesFile || flags.exec !== undefined);
    const paging = mayPage ? await import("./view/pager.ts") : undefined;
    const pager = paging?.pagerCommand(flags.pager, isLive);

    const partials = output.isPainted && pager === undefined;
    const child = flags.exec === undefined
      ? undefined
      : (await import("./view/exec_source.ts")).execSource(flags.exec, pager !== undefined);
    const tell = pager === undefined ? warn : (): void => {};
    const batches = flags.follow && namesFile
      ? classifyBatches(await followed(operands, { ...readOptions(flags), partials }, tell), classifying)
      : await readClassified(child ? [child] : openInputs(operands, FILTER_DRAIN_MS), flags, {
        ...classifying,
        partials,
      });
    if (pager === undefined) await output.write(addFrames(batches));
    else if (!await paging!.page(pager, isLive, (sink) => output.write(addFrames(batches), sink))) return;

    await stdout.flush();
    const code = await child?.code();
    if (code) warn(`the command exited with ${code}`);
    return code;
  },
});
