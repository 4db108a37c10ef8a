/** Checks the command line of a capture, and turns it into what the two halves need. Nothing is opened here. */
import { type Script, sendBytes, type Step } from "../../lib/input/capture/dialogue.ts";
import { type SerialSettings, unappliedNotice } from "../../lib/input/capture/line_settings.ts";
import { KEY_CODES, type KeyOptions, parseEscapeKey } from "../../lib/input/capture/typed_keys.ts";
import type { WindowSize } from "../../lib/input/capture/link.ts";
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
  readonly frameGapMs: number;
  readonly timeoutMs?: number;
  readonly idleMs?: number;
  /** Present for a two-way console. */
  readonly keys?: KeyOptions;
}

const LEAST_BUFFER = 1 << 10;
/** More than the 16 ms for which an FTDI chip may hold bytes back. */
const FRAME_GAP_MS = 20;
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
    dataBits: flags["data-bits"] && Number(flags["data-bits"]),
    parity: flags.parity,
    stopBits: flags["stop-bits"] && Number(flags["stop-bits"]),
    flow: flags.flow,
    dtr: flags.dtr && flags.dtr === "on",
    rts: flags.rts && flags.rts === "on",
  };
}

function readScript({ flags, inOrder }: Invocation<typeof CAPTURE_FLAGS>): Script {
  const steps = inOrder.flatMap(({ flag, value = "" }): Step[] => {
    if (flag === "expect") return [{ expect: compileFlagRegex(value, "--expect") }];
    if (flag !== "send" && flag !== "send-secret") return [];
    return [{ send: sendBytes(value, KEY_CODES[flags.return ?? "cr"]), text: flag === "send" ? value : undefined }];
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
  const sends = flags.send.length + flags["send-secret"].length > 0;
  if (flags.interactive && !sources.every(isTypable) || sends && !isTypable(sources[target])) {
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

/** What to say of the flags that nothing in this capture can heed. */
export function idleFlagNotices(
  { flags }: Invocation<typeof CAPTURE_FLAGS>,
  { sources, serial }: ReceiverPlan,
): string[] {
  const mayBePort = sources.some(({ type }) => type === "path" || type === "rfc2217");
  const hint = sources.some((source) => "host" in source) ? "; rfc2217:// sets up a remote one" : "";
  const forKeys = (["escape", "echo", "backspace", "lend-to", "no-mirror"] as const).find((name) => flags[name]);
  return [
    !mayBePort && unappliedNotice(serial, {}, `it sets up a serial port of this machine${hint}`),
    forKeys && !flags.interactive && `--${forKeys} has no effect without -i`,
  ].filter((notice) => typeof notice === "string");
}

function keyOptions(flags: CaptureFlags): KeyOptions {
  return {
    escape: parseEscapeKey(flags.escape ?? "ctrl-t"),
    returnKey: KEY_CODES[flags.return ?? "cr"],
    backspace: flags.backspace && KEY_CODES[flags.backspace],
    echoes: flags.echo,
    borrower: flags["lend-to"],
  };
}

export function planCapture(invocation: Invocation<typeof CAPTURE_FLAGS>): Plan {
  const { flags, operands, afterDashes } = invocation;
  const sources = parseSources(operands.slice(0, operands.length - (afterDashes?.length ?? 0)), afterDashes);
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
      sendPace: {
        characterMs: milliseconds(flags["send-delay"], "--send-delay") ?? 0,
        lineMs: milliseconds(flags["line-delay"], "--line-delay") ?? 0,
      },
    },
    script: readScript(invocation),
    target: findTarget(sources, flags),
    frameGapMs: milliseconds(flags["frame-gap"], "--frame-gap") ?? FRAME_GAP_MS,
    timeoutMs: milliseconds(flags.timeout, "--timeout"),
    idleMs: milliseconds(flags.idle, "--idle"),
    keys: flags.interactive ? keyOptions(flags) : undefined,
  };
}
