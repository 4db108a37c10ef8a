import { printable } from "../lib/base/text/printable.ts";
import { learnStream, redactStream } from "../lib/filter/redact/redact_stream.ts";
import { SameFormWriter } from "../lib/output/text/same_form_writer.ts";
import { KIND_FLAGS, openRedactor, reportCounts } from "./redact_flags.ts";
import { defineCommand } from "./runtime/command.ts";
import { FORCE_FLAG, openFileOutput } from "./runtime/file_output.ts";
import {
  BYTE_FLAGS,
  classifyOptions,
  FILTER_DRAIN_MS,
  holdsSeveral,
  type InputFlags,
  openInputs,
  readLogs,
} from "./runtime/input.ts";
import { isScreen } from "./runtime/screen.ts";
import { isStdout } from "./runtime/stdio.ts";

export const command = defineCommand({
  name: "l2h-redact",
  summary: "replace secrets and identities with stand-ins",
  usage: ["[FLAG…] [FILE…]"],
  examples: [
    ["l2h-redact boot.log > public.log", "make a copy that can be sent"],
    ["l2h-redact --list boot.log", "see what would be replaced, and on which lines"],
    ["l2h-redact --keep mac --also acme boot.ndjson", "leave MAC addresses, and replace a customer's name"],
    ["l2h-redact --only default,host boot.log", "replace host names too"],
  ],
  about: [
    "It replaces the kinds secret, mac, ip, ssid, email, serial, imei, imsi, iccid and user, and on request " +
    "private-ip, host and uuid. One value gets one stand-in, such as <mac-1>. Text stays text, and records or a " +
    "page give records.",
    "Patterns miss things. Read the result before you publish it.",
  ],
  flags: {
    list: { short: "l", help: "show what would be replaced instead; exit with 1 if there is anything" },
    ...KIND_FLAGS,
    rules: { value: "NAME|FILE", repeat: true, help: 'use the "redact" section of this rule file too' },
    output: { short: "o", value: "FILE", help: "write to this file" },
    ...FORCE_FLAG,
    quiet: { short: "q", help: "do not say how much was replaced" },
    ...BYTE_FLAGS,
  },
  async run({ flags, operands }): Promise<number | void> {
    const reading: InputFlags = { ...flags, "time-format": undefined, explain: false, merge: false };
    const options = { ...await classifyOptions(reading), skipsClassifier: true };
    const redactor = await openRedactor(flags, options.rules);
    const sources = openInputs(operands, FILTER_DRAIN_MS);
    const output = await openFileOutput(flags.output, flags);

    const stored = sources.flatMap((source) => source.reread ? { ...source, chunks: source.reread() } : []);
    for await (const { batches } of readLogs(stored, reading, { ...options, warn: undefined })) {
      // The second pass meets the same fault, once it has written the lines before it.
      await learnStream(batches, redactor).catch(() => redactor.restart());
    }

    const partials = !flags.list && isStdout(flags.output) && isScreen(Deno.stdout);
    const writer = new SameFormWriter();
    for await (const log of readLogs(sources, reading, { ...options, partials, sawRecord: writer.sawRecord })) {
      const prefix = holdsSeveral(operands) || log.isMember ? `${log.name}:` : "";
      let list = "";
      if (flags.list) {
        redactor.onReplace = ({ record, standIn, text }) =>
          list += printable(`${prefix}${record.n}: ${standIn} ${text}`) + "\n";
      }
      writer.beginLog();
      for await (const batch of redactStream(log.batches, redactor)) {
        await output.write(flags.list ? list : writer.write(batch));
        list = "";
      }
    }
    await output.close();
    if (!flags.quiet) reportCounts(redactor, flags.list ? "would replace" : "replaced");
    if (flags.list && redactor.counts.length > 0) return 1;
  },
});
