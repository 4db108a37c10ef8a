import { UserError } from "../lib/base/errors/user_error.ts";
import { plainWriter, type TextWriter } from "../lib/output/text/text_writer.ts";
import { rawBytes } from "../lib/record/raw_bytes.ts";
import type { Batches } from "../lib/record/record.ts";
import { settlePartials } from "../lib/record/settle_partials.ts";
import { defineCommand, type Flags, type FlagValues, underHeading } from "./runtime/command.ts";
import { FORCE_FLAG, writeFileOutput } from "./runtime/file_output.ts";
import { INPUT_FLAGS, openInputs, readClassified, readUnclassified } from "./runtime/input.ts";
import { warn } from "./runtime/stdio.ts";

const FLAGS = {
  stamps: { help: "begin each line with its date and time, as tslog does" },
  format: { value: "TEMPLATE", help: "lay each line out by a template of keys, fields and strftime" },
  raw: { help: "write the captured bytes exactly" },
  notes: { help: "write a page's comments and annotations with their lines, as Markdown" },
  output: { short: "o", value: "FILE", help: "write to this file" },
  append: { help: "add a run to the log that -o names, between dated opening and closing lines" },
  ...FORCE_FLAG,
  ...underHeading("Input", INPUT_FLAGS),
} as const satisfies Flags;

type TextFlags = FlagValues<typeof FLAGS>;

function checkFlags(flags: TextFlags): void {
  if (flags.raw && flags.output === undefined && Deno.stdout.isTerminal()) {
    throw new UserError("raw bytes could drive the terminal", "Name a file with -o, or give -o - to show them anyway.");
  }
  const forms = (["stamps", "format", "raw", "notes"] as const).filter((name) => (flags[name] ?? false) !== false);
  if (forms.length > 1) throw new UserError(`--${forms[0]} and --${forms[1]} both choose the output`, "Keep one.");
  if (flags.append && (flags.raw || flags.notes)) {
    throw new UserError(`--append adds lines to a log, which --${forms[0]} does not write`, "Redirect it with >>.");
  }
}

async function chooseWriter({ stamps, format }: TextFlags): Promise<TextWriter> {
  if (stamps) return (await import("../lib/output/text/stamped_writer.ts")).stampedWriter(warn);
  if (format !== undefined) return (await import("../lib/output/text/template_writer.ts")).templateWriter(format, warn);
  return plainWriter();
}

async function* pieces(batches: Batches, flags: TextFlags, writer: TextWriter): AsyncGenerator<string | Uint8Array> {
  if (!flags.notes) {
    for await (const batch of batches) yield flags.raw ? rawBytes(batch) : writer.write(batch);
    return;
  }
  let hasNotes = false;
  for await (const markdown of (await import("../lib/output/page/notes_report.ts")).notesReport(batches)) {
    hasNotes = true;
    yield markdown;
  }
  if (!hasNotes) warn("the input holds no notes", "Notes are in the copy that Ctrl-S in the page downloads.");
}

export const command = defineCommand({
  name: "l2h-totext",
  summary: "write a log as plain text, or as the bytes that were captured",
  usage: ["[FLAG…] [FILE…]"],
  examples: [
    ["l2h-totext boot.ndjson", "clean text: no colours, no overwritten progress"],
    ["l2h-totext --stamps boot.ndjson", "each line with its date and time"],
    ["l2h-totext --format '%T.%3f {t:8.3} {stage:10} {text}' boot.ndjson", "a layout of your own"],
    ["l2h-totext --raw boot.ndjson > console.bin", "the bytes as they came over the wire"],
    ["l2h-totext --notes saved.html", "a colleague's comments, for a bug report"],
    ["make 2>&1 | l2h-ts | l2h-totext --stamps --append -o build.log", "add a run to a log that grows"],
  ],
  about: [
    "A template holds {NAME} for a key or field, such as {line}, {level}, {message} or {pid}; {NAME:>8.3} to give it " +
    "a side, a width and decimals; and strftime directives such as %T, with %f for microseconds. " +
    "See l2h help filters templates.",
  ],
  flags: FLAGS,
  async run({ flags, operands }): Promise<void> {
    checkFlags(flags);
    const writer = await chooseWriter(flags);
    const sources = openInputs(operands);
    const needsKeys = flags.stamps || flags.format !== undefined;
    const batches = await (needsKeys ? readClassified : readUnclassified)(sources, flags);
    if (flags.append) {
      const { textFormat } = await import("../lib/output/append/line_formats.ts");
      const { openAppender } = await import("./append.ts");
      await openAppender(flags.output, textFormat(writer.write)).addRun(batches);
    } else {
      await writeFileOutput(flags.output, pieces(settlePartials(batches), flags, writer), flags);
    }
    writer.end();
  },
});
