import { loadHost } from "../ffi/host.ts";
import { RecordEncoder } from "../lib/record/ndjson/record_encoder.ts";
import { UserError } from "../lib/base/errors/user_error.ts";
import type { Batch, Batches } from "../lib/record/record.ts";
import { CAPTURE_FLAGS } from "./capture/capture_flags.ts";
import { type Capture, consoleDescriptor, runCapture } from "./capture/run_capture.ts";
import { textFormat, writeText } from "./capture/write_text.ts";
import { defineCommand, type FlagValues, type Invocation, underHeading } from "./runtime/command.ts";
import { BYTE_FLAGS } from "./runtime/input.ts";
import { openOutput, OUTPUT_FLAGS } from "./runtime/output.ts";
import { isStdout, stdout, warn } from "./runtime/stdio.ts";

const FLAGS = {
  list: { help: "show the serial ports, with their USB ids and stable names" },
  output: { short: "o", value: "FILE", help: "write the records to this file, and show the board" },
  force: { help: "let -o overwrite a page that holds notes" },
  text: { help: "write YYYY-MM-DD HH:MM:SS.ffffff and the line, as tslog does" },
  ...CAPTURE_FLAGS,
  ...underHeading("Output", OUTPUT_FLAGS),
  ...underHeading("Input", BYTE_FLAGS),
} as const;

async function writePortList(isJson: boolean): Promise<void> {
  const { portsAsJson, portsAsTable } = await import("../lib/edge/devices/port_list.ts");
  const ports = (await loadHost()).listPorts();
  if (ports.length === 0) warn("this machine has no serial port now");
  else await stdout.write(isJson ? portsAsJson(ports) : portsAsTable(ports));
}

function recordFormat(): (batch?: Batch) => Uint8Array {
  const encoder = new RecordEncoder();
  return (batch = []) => encoder.encode(batch);
}

/** The capture's batches, each of which has gone into the file that `-o` names. */
async function copied(capture: Capture, path: string, { text, force }: FlagValues<typeof FLAGS>): Promise<Batches> {
  const format = text ? textFormat(capture.hasSeveralSources) : recordFormat();
  const { copyToFile } = await import("./capture/copy_to_file.ts");
  return copyToFile(capture.batches, path, { force, isCapture: capture.isLive }, format);
}

async function capture(invocation: Invocation<typeof FLAGS>): Promise<number | undefined> {
  const { flags, operands, afterDashes } = invocation;
  if (flags.text && (flags.json || flags.ansi)) {
    throw new UserError("--text, --json and --ansi each choose the output", "Give one of them.");
  }
  const path = isStdout(flags.output) ? undefined : flags.output;
  // Standard output has nothing to add to a console, unless it goes elsewhere and no file is named.
  const isShownAlready = consoleDescriptor(flags) !== undefined && !flags.json &&
    (Deno.stdout.isTerminal() || path !== undefined && !flags.ansi);
  const output = await openOutput({
    ...flags,
    paints: path !== undefined,
    // Someone who watches a capture wants its stamps, unless they ask for bare painted text.
    "time-column": flags["time-column"] ?? (flags.ansi ? undefined : "elapsed"),
    "source-column": flags["source-column"] || operands.length - (afterDashes?.length ?? 1) > 0,
  });
  const isPainted = output.isPainted && !isShownAlready;
  const classifier = isPainted ? await import("../lib/classify/classify_batches.ts") : undefined;

  async function keep(capture: Capture): Promise<void> {
    const batches = path === undefined ? capture.batches : await copied(capture, path, flags);
    if (isShownAlready) {
      for await (const _ of batches);
      return;
    }
    if (operands.length > 0 || flags.interactive) (await import("./capture/closed_output.ts")).endWithReader();
    if (flags.text && path === undefined) await writeText(batches, capture.hasSeveralSources);
    else await output.write(classifier?.classifyBatches(batches, { skip: output.skip }) ?? batches);
    await stdout.flush();
  }

  return runCapture(invocation, {
    check: async () => path && (await import("./runtime/file_output.ts")).checkFileOutput(path, { force: flags.force }),
    keep: isShownAlready && path === undefined ? undefined : keep,
  });
}

export const command = defineCommand({
  name: "l2h-ts",
  summary: "capture a serial port, socket, command or standard input, and stamp each line",
  usage: ["[FLAG…] [[NAME=]SOURCE…] [-- COMMAND…]", "--list"],
  examples: [
    ["l2h-ts /dev/ttyUSB0 -o boot.ndjson", "watch and record a port at 115200 baud; Return drops a marker, q quits"],
    ["l2h-ts -i -o boot.ndjson", "be a terminal for the only USB adapter, and record it"],
    ["l2h-ts -i soc=/dev/ttyUSB0 mcu=/dev/ttyACM0@9600", "watch two ports on one clock, and type to the first"],
    ["l2h-ts telnet://lab:7001 --until 'login:' --fail-on panic --timeout 2m", "check that a board boots"],
    ["l2h-ts --text -- make", "stamp the output of a command"],
  ],
  about: [
    "A SOURCE is a serial port (PORT or PORT@BAUD), a pty, a FIFO, tcp://HOST:PORT, telnet://HOST:PORT, " +
    "rfc2217://HOST:PORT, unix://PATH, or - for standard input, which is the default. A port or socket that goes away " +
    "is waited for. SIGUSR1 releases it for another program, and SIGUSR2 takes it back.",
    "It exits with 0 at the end of the input or at --until; with 1 at --fail-on, or if the input ends before --until " +
    "matched; with 124 at --timeout or --idle; and with a COMMAND's own code.",
  ],
  flags: FLAGS,
  run: (invocation) => invocation.flags.list ? writePortList(invocation.flags.json) : capture(invocation),
});
