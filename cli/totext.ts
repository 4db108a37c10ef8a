import { UserError } from "../lib/errors/user_error.ts";
import { plainWriter, stampedWriter, type TextWriter } from "../lib/export/text_writer.ts";
import { readSources } from "../lib/read/reader.ts";
import { rawBytes } from "../lib/record/raw_bytes.ts";
import { settlePartials } from "../lib/record/settle_partials.ts";
import { defineCommand } from "./runtime/command.ts";
import { INPUT_FLAGS, openInputs, readClassified, readOptions } from "./runtime/input.ts";
import { stdout, warn } from "./runtime/stdio.ts";

async function chooseWriter(flags: { readonly stamps: boolean; readonly format?: string }): Promise<TextWriter> {
  if (flags.format === undefined) return flags.stamps ? stampedWriter(warn) : plainWriter();
  return (await import("../lib/export/template_writer.ts")).templateWriter(flags.format, warn);
}

export const command = defineCommand({
  name: "l2h-totext",
  summary: "write a log as plain text, or as the bytes that were captured",
  usage: ["[FLAG…] [FILE…]"],
  examples: [["l2h-totext boot.ndjson", "clean text: no colours, no overwritten progress"]],
  flags: {
    stamps: { help: "begin each line with its date and time, as tslog does" },
    format: { value: "TEMPLATE", help: "lay each line out by a template" },
    raw: { help: "write the captured bytes exactly" },
    ...INPUT_FLAGS,
  },
  async run({ flags, operands }): Promise<void> {
    if ([flags.stamps, flags.raw, flags.format !== undefined].filter(Boolean).length > 1) {
      throw new UserError("--stamps, --format and --raw each choose the output", "Give one of them.");
    }
    const writer = await chooseWriter(flags);
    const sources = openInputs(operands);
    const needsClasses = flags.stamps || flags.format !== undefined;
    const batches = needsClasses ? await readClassified(sources, flags) : readSources(sources, readOptions(flags));
    for await (const batch of settlePartials(batches)) {
      await stdout.write(flags.raw ? rawBytes(batch) : writer.write(batch));
    }
    await stdout.write(writer.end());
  },
});
