/** Joins the parts of a capture: the receiver, the session, the screen, the keyboard and the signals. */
import { encodingName } from "../../lib/base/bytes/decode.ts";
import { UserError } from "../../lib/base/errors/user_error.ts";
import type { ClassifyOptions } from "../../lib/classify/classifier.ts";
import { Inbox, LONGEST_WAIT_MS } from "../../lib/input/capture/inbox.ts";
import { pause } from "../../lib/input/capture/link.ts";
import type { Arrival } from "../../lib/input/capture/messages.ts";
import { LOGGING_PACE, TYPING_PACE } from "../../lib/input/capture/channel.ts";
import { Session } from "../../lib/input/capture/session.ts";
import type { Batch, Batches } from "../../lib/record/record.ts";
import type { Invocation } from "../runtime/command.ts";
import { noteInput } from "../runtime/files_read.ts";
import type { BYTE_FLAGS } from "../runtime/input.ts";
import { interrupted, interruptExitCode } from "../runtime/interrupt.ts";
import { mirroredRecord, STDERR, STDOUT } from "../runtime/mirrored.ts";
import { warn, writeStderr } from "../runtime/stdio.ts";
import type { THEME_FLAGS } from "../runtime/theme_flags.ts";
import type { CAPTURE_FLAGS } from "./capture_flags.ts";
import type { Controls } from "./capture_controls.ts";
import { attachKeyboard, lendOnSignals } from "./key_bindings.ts";
import { idleFlagNotices, type Plan, planCapture, windowSize } from "./plan.ts";
import { startReceiver } from "./start_receiver.ts";
import { wallOffset } from "./wall_offset.ts";

type CaptureInvocation = Invocation<typeof CAPTURE_FLAGS & typeof BYTE_FLAGS & typeof THEME_FLAGS>;

/** A capture that is under way. */
export interface Capture {
  /** Of the sources, for a title. */
  readonly name: string;
  readonly hasSeveralSources: boolean;
  /** False if a source is standard input, behind which any file may be read. */
  readonly isLive: boolean;
  /** Read them to their end. They hold partials. */
  readonly batches: Batches;
  /** Lets a console show the `frames` that a later step has given to the records. */
  readonly showFrames: (batch: Batch) => void;
}

export interface CaptureUse {
  /** The rules by which a console paints. */
  readonly classifying?: ClassifyOptions;
  /** Called once the sources are known, and before any is opened, so that a mistake costs no boot. */
  readonly check?: () => Promise<unknown>;
  /** Writes the records. Without it, they are only shown. */
  readonly keep?: (capture: Capture) => Promise<void>;
}

const now = (): number => performance.now();

/** The descriptor of the terminal on which a two-way console shows the board, if there is one. */
export function consoleDescriptor(flags: CaptureInvocation["flags"]): number | undefined {
  if (!flags.interactive || flags["no-mirror"]) return undefined;
  return Deno.stderr.isTerminal() ? STDERR : Deno.stdout.isTerminal() ? STDOUT : undefined;
}

async function checkedPlan(invocation: CaptureInvocation): Promise<Plan> {
  const { flags, operands } = invocation;
  if (flags.encoding !== undefined && encodingName(flags.encoding).startsWith("utf-16")) {
    throw new UserError("UTF-16 cannot be captured", "Pipe it through iconv -f utf-16 -t utf-8 first.");
  }
  const namesNoPort = flags.interactive && operands.length === 0;
  const plan = planCapture(
    namesNoPort
      ? { ...invocation, operands: [await (await import("./only_adapter.ts")).onlyAdapter(flags.wait)] }
      : invocation,
  );
  for (const notice of idleFlagNotices(invocation, plan.receiver)) warn(notice);
  for (const source of plan.receiver.sources) {
    if (source.type === "stdin" || source.type === "path") noteInput(source.type === "path" ? source.path : "-");
  }
  return plan;
}

/** Keeps what the keys must know of the sources. */
function noteState(arrival: Arrival, controls: Controls, { receiver: { sources } }: Plan): void {
  if (arrival.type === "opened" && arrival.line) controls.lines.set(arrival.source, arrival.line);
  if (arrival.type === "event" && arrival.data.event === "baud") {
    controls.lines.set(arrival.source, { device: String(arrival.data.device), baud: Number(arrival.data.baud) });
  }
  if (arrival.type === "listening" && arrival.isListening) controls.lent.delete(arrival.source);
  if (arrival.type !== "lent") return;
  if (arrival.isFree) controls.lent.add(arrival.source);
  else controls.say(`${sources[arrival.source].name} cannot be released and taken back`);
}

/** Says why the capture ended, if badly, and gives the exit code. */
function exitCode({ verdict }: Session): number | undefined {
  const { code, reason, error, isScripted } = verdict ?? {};
  if (error) throw error;
  if (interrupted.aborted && !isScripted) return interruptExitCode();
  if (reason) warn(reason);
  return code ?? 0;
}

/** Captures to the end, and gives the exit code. With `-i` it is the board's terminal meanwhile. */
export async function runCapture(invocation: CaptureInvocation, use: CaptureUse): Promise<number | undefined> {
  const { flags } = invocation;
  const plan = await checkedPlan(invocation);
  await use.check?.();
  const { sources, bufferBytes } = plan.receiver;
  /** Whether a view of the records now ends in a prompt, to which a notice must not be glued. */
  let showsPrompt = false;
  function notify(message: string, hint?: string): void {
    if (showsPrompt && Deno.stderr.isTerminal()) writeStderr("\n");
    showsPrompt = false;
    for (const line of message.split("\n")) warn(line, hint);
  }
  const controls: Controls = {
    order: (it) => order(it),
    mark: () => onArrival({ type: "marker", at: now() }),
    say: (message, hint) => screen ? screen.say(message, hint) : notify(message, hint),
    target: plan.target,
    lines: new Map(),
    lent: new Set(),
  };
  const shared = {
    ...plan,
    sources,
    split: { cr: flags.cr, encoding: flags.encoding, warn: controls.say },
    wallOffset,
  };
  const answer = (text: string): void =>
    order({ type: "send", source: controls.target, bytes: new TextEncoder().encode(text) });
  const descriptor = consoleDescriptor(flags);
  const screen = descriptor === undefined ? undefined : await (await import("./terminal_screen.ts")).openTerminalScreen(
    descriptor === STDERR ? Deno.stderr : Deno.stdout,
    flags,
    use.classifying ?? {},
    { ...shared, answer: Deno.stdin.isTerminal() ? answer : undefined },
  );
  const preface = descriptor !== undefined && use.keep ? [mirroredRecord(descriptor)] : [];
  const session = new Session({
    ...shared,
    pace: flags.interactive && !screen && Deno.stdin.isTerminal() ? TYPING_PACE : LOGGING_PACE,
    frameGapMs: flags.hex ? plan.frameGapMs : undefined,
    startedAt: now(),
    send: (bytes, event) => order({ type: "send", source: plan.target, bytes, event }),
    warn: controls.say,
  });

  const inbox = new Inbox();
  function onArrival(arrival: Arrival): void {
    noteState(arrival, controls, plan);
    if (controls.intercept?.(arrival)) return;
    screen?.show(arrival);
    inbox.put(arrival);
  }
  const [started, released] = [Promise.withResolvers<void>(), Promise.withResolvers<void>()];
  const order = startReceiver(plan.receiver, (report) => {
    if (report.type === "started") return started.resolve();
    if (report.type === "released") return released.resolve();
    if (report.type === "failed") started.reject(new UserError(report.message, report.hint));
    if (report.type === "stopped") started.resolve();
    onArrival(report);
  });
  const interrupt = (): void => order({ type: "stop", isInterrupt: true });
  if (interrupted.aborted) interrupt();
  interrupted.addEventListener("abort", interrupt);
  if (sources.some(({ type }) => type !== "stdin")) lendOnSignals(controls);
  if (sources.some(({ type }) => type === "command")) {
    Deno.addSignalListener("SIGWINCH", () => order({ type: "resize", size: windowSize() }));
  }
  // A host that does not answer must not hold up --timeout.
  const mayHang = plan.timeoutMs !== undefined && sources.some((source) => "host" in source);
  await Promise.race([started.promise, ...mayHang ? [pause(Math.min(plan.timeoutMs!, LONGEST_WAIT_MS))] : []]);
  const releaseKeyboard = await attachKeyboard(plan, controls, screen);

  async function* captured(): AsyncGenerator<Batch> {
    if (preface.length > 0) yield preface;
    try {
      for await (const batch of inbox.feed(session, now, bufferBytes, order)) {
        if (batch.length > 0) showsPrompt = batch[batch.length - 1].kind === "partial";
        yield batch;
      }
    } finally {
      order({ type: "stop", isInterrupt: false });
      releaseKeyboard();
      screen?.end();
    }
  }
  const batches = captured();
  const showFrames = (batch: Batch): void => screen?.showFrames(batch);
  const name = sources.map((source) => source.name.replace(/^\/.*\//, "")).join(", ");
  const isLive = sources.every(({ type }) => type !== "stdin");
  if (use.keep) await use.keep({ name, hasSeveralSources: sources.length > 1, isLive, batches, showFrames });
  else for await (const _ of batches);
  await released.promise;
  return exitCode(session);
}
