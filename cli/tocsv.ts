import { CsvWriter } from "../lib/output/text/csv_writer.ts";
import { settlePartials } from "../lib/record/settle_partials.ts";
import { defineCommand, underHeading } from "./runtime/command.ts";
import { INPUT_FLAGS, openInputs, readClassified } from "./runtime/input.ts";
import { commaList } from "./runtime/parse_flags.ts";
import { stdout, warn } from "./runtime/stdio.ts";

export const command = defineCommand({
  name: "l2h-tocsv",
  summary: "write a log as a spreadsheet",
  usage: ["[FLAG…] [FILE…]"],
  examples: [
    ["l2h-tocsv --bom boot.ndjson > boot.csv", "line, time, elapsed, stage, level and text, ready for Excel"],
    ["l2h-tocsv --rules aruba-cx switch.log", "a column for each field of the rule set"],
    ["journalctl -b | l2h-tocsv --tsv --columns time,process,message", "your own choice of keys and fields"],
  ],
  about: [
    "Writes RFC 4180 with a header. A line that does not fit the fields is kept, in the message column. " +
    "Text that a spreadsheet would run as a formula gets an apostrophe in front; numbers stay numbers.",
  ],
  flags: {
    columns: { value: "A,B,…", repeat: true, help: "the keys and fields to write, in this order" },
    tsv: { help: "part the cells with tabs" },
    bom: { help: "begin with a byte-order mark, which Excel needs to read accents" },
    ...underHeading("Input", INPUT_FLAGS),
  },
  async run({ flags, operands }): Promise<void> {
    const writer = new CsvWriter({
      columns: flags.columns.length > 0 ? commaList(flags.columns, "--columns") : undefined,
      separator: flags.tsv ? "\t" : ",",
      bom: flags.bom,
      warn,
    });
    const batches = settlePartials(await readClassified(openInputs(operands), flags));
    for await (const batch of batches) await stdout.write(writer.write(batch));
    await stdout.write(writer.end());
  },
});
