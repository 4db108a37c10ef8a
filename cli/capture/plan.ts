/** Checks the command line of a capture, and turns it into what the two halves need. Nothing is opened here. */
import { type Script, sendBytes, type Step } from "../../lib/input/capture/dialogue.ts";
import { parseEscapeKey } from "../../lib/input/capture/typed_keys.ts";
import type { SerialSettings, WindowSize } from "../../lib/input/capture/link.ts";
import type { ReceiverOptions } from "../../lib/input/capture/receiver.ts";
import { parseBaud, parseSources } from "../../lib/edge/devices/parse_sources.ts";
import type { SourceSpec } from "../../lib/input/capture/source_spec.ts";
import { parseDuration } from "../../lib/base/time/duration.ts";
import { suggest } from "../../lib/base/errors/suggest.ts";
import { UserError } from "../../lib/base/errors/user_error.ts";
import { compileFlagRegex } from "../../lib/base/regex/limited_regex.ts";
import type { Invocation } from "../runtime/command.ts";
import type { CAPTURE_FLAGS, CaptureFlags } from "./capture_flags.ts";

/** All that the receiver needs. It is copied to another thread. */
export interface ReceiverPlan extends ReceiverOptions {
  readonly sources: readonly SourceSpec[];
  readonly serial: SerialSettings;
  readonly keepAliveMs: number;
  readonly window: WindowSize;
  /** Someone at the keyboard can answer a command. */
  readonly isTypedTo: boolean;
}

export interface Plan {
  readonly receiver: ReceiverPlan;
  readonly script: Script;
  /** The index of the source that is typed to. */
  readonly target: number;
  readonly sendDelayMs?: number;
  readonly timeoutMs?: number;
  readonly idleMs?: number;
  /** The escape key, for a two-way console. */
  readonly escape?: number;
}

const LEAST_BUFFER = 1 << 10;
/** With no terminal to copy, a wide one keeps a command from cutting its lines short. */
const WIDE_WINDOW: WindowSize = { rows: 50, columns: 200 };

export function windowSize(): WindowSize {
  try {
    const size = Deno.consoleSize();
    return size.columns > 0 ? size : WIDE_WINDOW;
  } catch {
    return WIDE_WINDOW;
  }
}

function parseSize(text: string): number {
  const [, digits, unit = ""] = /^(\d+(?:\.\d+)?) ?([kmg])?(?:i?b)?$/i.exec(text) ?? [];
  const bytes = Number(digits) * 1024 ** ["", "k", "m", "g"].indexOf(unit.toLowerCase());
  if (bytes >= LEAST_BUFFER) return bytes;
  throw new UserError(`--buffer needs a size of 1K or more, not "${text}"`, "Write it like 512K, 64M or 1G.");
}

/** As for timeout(1), 0 means none. */
function milliseconds(text: string | undefined, flag: string): number | undefined {
  return text === undefined ? undefined : parseDuration(text, flag) * 1000 || undefined;
}

function serialSettings(flags: CaptureFlags): SerialSettings {
  if (flags.flow === "hard" && (flags.rts !== undefined || flags.reset)) {
    throw new UserError(`${flags.reset ? "--reset" : "--rts"} needs RTS, which --flow hard uses`, "Leave one out.");
  }
  return {
    baud: flags.baud === undefined ? undefined : parseBaud(flags.baud),
    dataBits: Number(flags["data-bits"] ?? 8),
    parity: flags.parity ?? "none",
    stopBits: Number(flags["stop-bits"] ?? 1),
    flow: flags.flow ?? "none",
    dtr: flags.dtr && flags.dtr === "on",
    rts: flags.rts && flags.rts === "on",
  };
}

function readScript({ flags, inOrder }: Invocation<typeof CAPTURE_FLAGS>): Script {
  const steps = inOrder.flatMap(({ flag, value = "" }): Step[] => {
    if (flag === "expect") return [{ expect: compileFlagRegex(value, "--expect") }];
    return flag === "send" ? [{ send: sendBytes(value) }] : [];
  });
  return {
    steps,
    until: flags.until.map((pattern) => compileFlagRegex(pattern, "--until")),
    failOn: flags["fail-on"].map((pattern) => compileFlagRegex(pattern, "--fail-on")),
  };
}

function findTarget(sources: readonly SourceSpec[], flags: CaptureFlags): number {
  const names = sources.map(({ name }) => name);
  const target = flags.to === undefined ? Math.max(0, sources.findIndex(isTypable)) : names.indexOf(flags.to);
  if (target < 0) throw new UserError(`no source is called ${flags.to}`, suggest(flags.to ?? "", names));
  if (flags.interactive && !sources.every(isTypable) || flags.send.length > 0 && !isTypable(sources[target])) {
    throw new UserError(
      `${flags.interactive ? "-i" : "--send"} does not work with standard input as the source`,
      "Name a device or a socket, or a command after --.",
    );
  }
  return target;
}

function isTypable(source: SourceSpec): boolean {
  return source.type !== "stdin";
}

/** The first flag that sets up a serial port, if no source can be one. */
export function idleSerialFlag(flags: CaptureFlags, sources: readonly SourceSpec[]): string | undefined {
  if (sources.some(({ type }) => type === "path")) return undefined;
  return (["baud", "data-bits", "parity", "stop-bits", "flow", "dtr", "rts"] as const).find((name) => flags[name]);
}

export function planCapture(invocation: Invocation<typeof CAPTURE_FLAGS>): Plan {
  const { flags, operands, afterDashes } = invocation;
  const sources = parseSources(operands.slice(0, operands.length - (afterDashes?.length ?? 0)), afterDashes);
  const native = sources.find(({ type }) => type === "path" || type === "command");
  if (native && Deno.build.os !== "linux") {
    throw new UserError(`capturing ${native.name} needs Linux`, "Here, pipe its output in, or name a socket.");
  }
  return {
    receiver: {
      sources,
      serial: serialSettings(flags),
      keepAliveMs: milliseconds(flags.keepalive ?? "30s", "--keepalive") ?? 0,
      window: windowSize(),
      isTypedTo: flags.interactive,
      wait: flags.wait,
      reconnect: !flags["no-reconnect"],
      reset: flags.reset,
      bufferBytes: parseSize(flags.buffer ?? "64M"),
      // Holding up a writer that can wait keeps memory flat on a large input.
      patientBytes: parseSize(flags.buffer ?? "4M"),
    },
    script: readScript(invocation),
    target: findTarget(sources, flags),
    sendDelayMs: milliseconds(flags["send-delay"], "--send-delay"),
    timeoutMs: milliseconds(flags.timeout, "--timeout"),
    idleMs: milliseconds(flags.idle, "--idle"),
    escape: flags.interactive ? parseEscapeKey(flags.escape ?? "ctrl-t") : undefined,
  };
}
