/** The two ways in which a console runs one of the user's commands beside the board. */
import { loadHost } from "../../ffi/host.ts";
import { spawnPiped } from "../../lib/edge/devices/piped_command.ts";
import { ifThere } from "../../lib/edge/devices/serial_ports.ts";
import { UserError } from "../../lib/base/errors/user_error.ts";
import type { Link } from "../../lib/input/capture/link.ts";
import { weightOf } from "../../lib/input/capture/messages.ts";
import type { SourceSpec } from "../../lib/input/capture/source_spec.ts";
import { writeStderr } from "../runtime/stdio.ts";
import type { Controls } from "./capture_controls.ts";
import { windowSize } from "./plan.ts";
import type { TerminalScreen } from "./terminal_screen.ts";

const CTRL_C = 0x03;

export interface Visit {
  /** For the shell. */
  readonly command: string;
  readonly source: SourceSpec;
  readonly controls: Controls;
  readonly screen?: TerminalScreen;
}

/** A command that runs. */
export interface Guest {
  readonly done: Promise<void>;
  type(keys: Uint8Array): void;
  /** Ends it, and what it has started. */
  stop(): void;
}

/** The command learns the port and the rate from `L2H_PORT` and `L2H_BAUD`. */
function environment({ source, controls }: Visit): Record<string, string> {
  const line = controls.lines.get(controls.target);
  const place = "host" in source
    ? `${source.type}://${source.host}:${source.port}`
    : "path" in source
    ? source.path
    : "";
  return { ...Deno.env.toObject(), L2H_PORT: line?.device ?? place, ...line && { L2H_BAUD: String(line.baud) } };
}

/** Gives the terminal to the command while `run` lasts. It is the user's own, so its output passes as it is. */
async function withTerminal(
  { command, controls, screen }: Visit,
  run: (show: (bytes: Uint8Array) => void) => Promise<number | undefined>,
): Promise<void> {
  controls.say(`running ${command}`);
  screen?.suspend({ restoresModes: true });
  const decoder = new TextDecoder();
  const write = (text: string): void => screen ? screen.write(text) : writeStderr(text);
  let isMidLine = false;
  let code: number | undefined;
  try {
    code = await run((bytes) => {
      const text = decoder.decode(bytes, { stream: true });
      isMidLine = !text.endsWith("\n");
      write(text);
    });
  } finally {
    if (isMidLine) write("\n");
    if (code) controls.say(`the command exited with ${code}`);
    screen?.resume();
  }
}

/** Releases the port, runs the command on a terminal of its own, and takes the port back the moment it ends. */
export function runWithPortLent(visit: Visit): Guest {
  const { controls, controls: { target: source } } = visit;
  const link = Promise.withResolvers<Link>();
  const lent = new Promise<boolean>((resolve) => {
    controls.intercept = (arrival) => (arrival.type === "lent" && resolve(arrival.isFree), false);
  });
  controls.order({ type: "lend", source, holdsPlace: true });
  const takeBack = (): void => controls.order({ type: "take back", source });

  async function run(): Promise<void> {
    const [host, isFree] = await Promise.all([loadHost(), lent]);
    controls.intercept = undefined;
    if (!isFree) throw new UserError("so the command was not run");
    await withTerminal(visit, async (show) => {
      const argv = ["sh", "-c", visit.command];
      const child = host.openCommand({ argv, env: environment(visit), window: windowSize(), isTypedTo: true });
      link.resolve(child);
      child.exitCode?.then(takeBack);
      for (let piece; (piece = await child.read()) !== null;) if (typeof piece !== "string") show(piece);
      const code = await child.exitCode;
      await child.close();
      return code;
    });
  }

  let running: Link | undefined;
  link.promise.then((child) => running = child);
  return {
    done: run().catch((error) => (takeBack(), Promise.reject(error))),
    // It may have ended.
    type: (keys) => void link.promise.then((child) => child.write?.(keys)).catch(() => {}),
    stop: () => void running?.close(),
  };
}

/** Joins the command's input and output to the board, as XMODEM and ZMODEM need. What passes is not recorded. */
export function runOnLine(visit: Visit): Guest {
  const { command, controls, controls: { target: source } } = visit;
  const child = spawnPiped(["sh", "-c", command], environment(visit));
  const input = child.stdin.getWriter();
  controls.intercept = (arrival) => {
    if (arrival.type !== "bytes" || arrival.source !== source) return false;
    const weight = weightOf(arrival.bytes);
    // It may have stopped reading.
    input.write(arrival.bytes).catch(() => {}).then(() => controls.order({ type: "taken", weight }));
    return true;
  };
  const event = { text: `transfer by ${command}`, data: { event: "transfer", command } };
  controls.order({ type: "send", source, bytes: new Uint8Array(), event });

  async function forward(): Promise<void> {
    for await (const bytes of child.stdout) controls.order({ type: "send", source, bytes, isUnpaced: true });
  }
  const stop = (): void => {
    ifThere(() => Deno.kill(-child.pid, "SIGTERM"));
    controls.order({ type: "cancel", source });
  };
  const done = withTerminal(visit, async (show) => {
    const status = child.status.finally(() => controls.intercept = undefined);
    await Promise.all([forward(), child.stderr.pipeTo(new WritableStream({ write: show }))]);
    input.close().catch(() => {});
    return (await status).code;
  });
  return { done, stop, type: (keys) => keys.includes(CTRL_C) ? stop() : undefined };
}
