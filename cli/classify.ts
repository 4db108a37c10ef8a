import { formatRecords } from "../lib/record/format_record.ts";
import { defineCommand } from "./runtime/command.ts";
import { FILTER_DRAIN_MS, INPUT_FLAGS, openInputs, readClassified } from "./runtime/input.ts";
import { stdout } from "./runtime/stdio.ts";

export const command = defineCommand({
  name: "l2h-classify",
  summary: "give each line its time, stage, level, class and fields",
  usage: ["[FLAG…] [FILE…]"],
  examples: [["l2h-classify boot.log | jq -r .stage", "print the stage of each line"]],
  flags: { json: { help: "write records, on a terminal too" }, ...INPUT_FLAGS },
  async run({ flags, operands }): Promise<void> {
    const batches = await readClassified(openInputs(operands, FILTER_DRAIN_MS), flags);
    for await (const batch of batches) await stdout.write(formatRecords(batch));
  },
});
