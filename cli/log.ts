import { UserError } from "../lib/base/errors/user_error.ts";
import { Entries, type Entry } from "../lib/edge/logger/entries.ts";
import { parseJsonExactly } from "../lib/record/ndjson/parse_record.ts";
import type { Batch } from "../lib/record/record.ts";
import { defineCommand, underHeading } from "./runtime/command.ts";
import { LEVEL_VALUE } from "./runtime/level_flag.ts";
import { openOutput, OUTPUT_FLAGS } from "./runtime/output.ts";

function parseData(json: string | undefined): unknown {
  try {
    return json === undefined ? undefined : parseJsonExactly(json);
  } catch {
    throw new UserError(`--data is not JSON: ${json}`, `Write it like '{"volts": 3.3}', and a string like '"text"'.`);
  }
}

/** Painted, the tag stands where a source's name would. */
async function* stamped(entry: Entry, isPainted: boolean): AsyncGenerator<Batch> {
  yield new Entries().records(entry).map((record) => isPainted ? { ...record, src: record.tag } : record);
}

export const command = defineCommand({
  name: "l2h-log",
  summary: "write a record from a shell script",
  usage: ["[FLAG…] [--] MESSAGE…"],
  examples: [
    ["l2h-log --tag flash 'writing the image' >> run.ndjson", "add one stamped line to a log"],
    ["l2h-log --level error --data '{\"code\": 5}' 'verify failed' >> run.ndjson", "with a level and a JSON value"],
    ["l2h-tohtml run.ndjson -o run.html", "make one page of all the calls"],
  ],
  about: [
    "The words are joined by spaces. A message of several lines gives a record for each, as one block. " +
    "In a page, a tag gets a colour and a toggle. To stamp all that a program prints, pipe it into l2h-ts.",
  ],
  flags: {
    level: { short: "l", ...LEVEL_VALUE, help: "how much it matters; the default is info" },
    tag: { short: "t", value: "TAG", help: "what it is about" },
    data: { value: "JSON", help: "a value to attach" },
    ...underHeading("Output", OUTPUT_FLAGS),
  },
  async run({ flags, operands }): Promise<void> {
    if (operands.length === 0) {
      throw new UserError("no message", "Write it like l2h-log 'flash begins'. l2h-ts stamps standard input.");
    }
    const { level = "info", tag } = flags;
    const entry = { level, tag, message: operands.join(" "), data: parseData(flags.data) };
    const output = await openOutput({ ...flags, "time-column": flags["time-column"] ?? "wall", "source-column": true });
    await output.write(stamped(entry, output.isPainted));
  },
});
