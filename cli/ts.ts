import { RecordEncoder } from "../lib/input/capture/record_encoder.ts";
import { listPorts } from "../lib/edge/devices/serial_ports.ts";
import { UserError } from "../lib/base/errors/user_error.ts";
import { CAPTURE_FLAGS } from "./capture/capture_flags.ts";
import { startCapture } from "./capture/start_capture.ts";
import { writeText } from "./capture/write_text.ts";
import { defineCommand } from "./runtime/command.ts";
import { BYTE_FLAGS } from "./runtime/input.ts";
import { openOutput, OUTPUT_FLAGS } from "./runtime/output.ts";
import { stdout, warn } from "./runtime/stdio.ts";

async function writePortList(isJson: boolean): Promise<void> {
  const { portsAsJson, portsAsTable } = await import("../lib/edge/devices/port_list.ts");
  const ports = listPorts();
  if (ports.length === 0) warn("this machine has no serial port now");
  else await stdout.write(isJson ? portsAsJson(ports) : portsAsTable(ports));
}

export const command = defineCommand({
  name: "l2h-ts",
  summary: "capture a serial port, socket, command or standard input, and stamp each line",
  usage: ["[FLAG…] [[NAME=]SOURCE…] [-- COMMAND…]", "--list"],
  examples: [
    ["l2h-ts /dev/ttyUSB0 > boot.ndjson", "capture a port at 115200 baud; Return drops a marker, q quits"],
    ["l2h-ts -i soc=/dev/ttyUSB0 mcu=/dev/ttyACM0@9600", "watch two ports on one clock, and type to the first"],
    ["l2h-ts telnet://lab:7001 --until 'login:' --fail-on panic --timeout 2m", "check that a board boots"],
    ["l2h-ts --text -- make", "stamp the output of a command"],
  ],
  about: [
    "A SOURCE is a serial port (PORT or PORT@BAUD), a pty, a FIFO, tcp://HOST:PORT, telnet://HOST:PORT, unix://PATH, " +
    "or - for standard input, which is the default. A port or socket that goes away is waited for.",
    "It exits with 0 at the end of the input or at --until; with 1 at --fail-on, or if the input ends before --until " +
    "matched; with 124 at --timeout or --idle; and with a COMMAND's own code.",
  ],
  flags: {
    list: { help: "show the serial ports, with their USB ids and stable names" },
    text: { help: "write YYYY-MM-DD HH:MM:SS.ffffff and the line, as tslog does" },
    ...CAPTURE_FLAGS,
    ...OUTPUT_FLAGS,
    ...BYTE_FLAGS,
  },
  async run(invocation): Promise<number | void> {
    const { flags, operands, afterDashes } = invocation;
    if (flags.list) return writePortList(flags.json);
    // Someone who watches a capture wants its stamps, unless they type to the board or ask for bare painted text.
    const usualColumn = flags.ansi || flags.interactive ? undefined : "elapsed";
    if (flags.text && (flags.json || flags.ansi)) {
      throw new UserError("--text, --json and --ansi each choose the output", "Give one of them.");
    }
    const encoder = new RecordEncoder();
    const output = await openOutput({
      ...flags,
      "time-column": flags["time-column"] ?? usualColumn,
      "source-column": flags["source-column"] || operands.length - (afterDashes?.length ?? 1) > 0,
    }, (batch) => encoder.encode(batch));
    const classifier = output.isPainted ? await import("../lib/classify/classifier.ts") : undefined;
    const capture = await startCapture(invocation, output.isPainted && Deno.stdout.isTerminal());
    if (operands.length > 0 && Deno.build.os === "linux") (await import("./capture/closed_output.ts")).endWithReader();
    if (flags.text) await writeText(capture.batches, capture.hasSeveralSources);
    else await output.write(classifier?.classifyBatches(capture.batches, { skip: output.skip }) ?? capture.batches);
    await stdout.flush();
    return capture.finish();
  },
});
