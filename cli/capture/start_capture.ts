/** Joins the parts of a capture: the receiver, the session, the keyboard and the signals. */
import { encodingName } from "../../lib/base/bytes/decode.ts";
import { Inbox, LONGEST_WAIT_MS } from "../../lib/input/capture/inbox.ts";
import { pause } from "../../lib/input/capture/link.ts";
import type { Arrival, Order, Report } from "../../lib/input/capture/messages.ts";
import { Mirror } from "../../lib/input/capture/mirror.ts";
import { LOGGING_PACE, Session, TYPING_PACE } from "../../lib/input/capture/session.ts";
import { UserError } from "../../lib/base/errors/user_error.ts";
import { metaRecord } from "../../lib/record/meta.ts";
import type { Batch, Batches } from "../../lib/record/record.ts";
import type { Invocation } from "../runtime/command.ts";
import type { BYTE_FLAGS } from "../runtime/input.ts";
import { interrupted, interruptExitCode } from "../runtime/interrupt.ts";
import { warn, writeStderr } from "../runtime/stdio.ts";
import type { CAPTURE_FLAGS } from "./capture_flags.ts";
import { attachKeyboard, type Controls } from "./key_bindings.ts";
import { openReceiver } from "./open_receiver.ts";
import { idleSerialFlag, planCapture, type ReceiverPlan, windowSize } from "./plan.ts";
import type { ThreadStart } from "./receiver_thread.ts";

/** A smaller difference is not worth a jump in the stamps. */
const STEP_MS = 250;

let offset = performance.timeOrigin;

/**
 * What to add to `performance.now()` for the time of day. The two run together, until the machine sleeps or its
 * clock is set.
 */
function wallOffset(): number {
  const [before, wall, after] = [performance.now(), Date.now(), performance.now()];
  if (after - before < 1 && Math.abs(wall - before - offset) > STEP_MS) offset = wall - before;
  return offset;
}

export interface Capture {
  /** Of the sources, for a title. */
  readonly name: string;
  readonly hasSeveralSources: boolean;
  /** Read them to their end. They hold partials. */
  readonly batches: Batches;
  /** Call it once the output is finished. It says why the capture ended, if badly, and gives the exit code. */
  finish(): Promise<number | undefined>;
}

const now = (): number => performance.now();

/** Standard input alone needs no thread: its writer waits, and start-up counts in a pipeline. */
function startReceiver(plan: ReceiverPlan, onReport: (report: Report) => void): (order: Order) => void {
  if (plan.sources.every(({ type }) => type === "stdin")) {
    const receiver = openReceiver(plan, onReport, now);
    return async (order) => (await receiver).obey(order);
  }
  const thread = new Worker(new URL("./receiver_thread.js", import.meta.url), { type: "module" });
  thread.onmessage = ({ data }: MessageEvent<Report>): void => onReport(data);
  thread.onerror = (event: ErrorEvent): void => {
    event.preventDefault();
    reportError(new Error(event.message));
  };
  thread.postMessage({ plan, timeOrigin: performance.timeOrigin } satisfies ThreadStart);
  return (order) => thread.postMessage(order);
}

/**
 * Opens the sources and starts to read; a source that cannot be opened is thrown here. `isWatched` says that the caller
 * shows the lines on the terminal. If it does not, a two-way console mirrors the board there.
 */
export async function startCapture(
  invocation: Invocation<typeof CAPTURE_FLAGS & typeof BYTE_FLAGS>,
  isWatched = false,
): Promise<Capture> {
  const { flags } = invocation;
  if (flags.encoding !== undefined && encodingName(flags.encoding).startsWith("utf-16")) {
    throw new UserError("UTF-16 cannot be captured", "Pipe it through iconv -f utf-16 -t utf-8 first.");
  }
  const plan = planCapture(invocation);
  const { sources, bufferBytes } = plan.receiver;
  const idleFlag = idleSerialFlag(flags, sources);
  if (idleFlag) warn(`--${idleFlag} has no effect: it sets up a serial port of this machine`);
  const isMirrored = flags.interactive && !isWatched && !flags["no-mirror"] && Deno.stderr.isTerminal();
  const session = new Session({
    ...plan,
    sources,
    split: { cr: flags.cr, encoding: flags.encoding, warn },
    pace: flags.interactive && !isMirrored && Deno.stdin.isTerminal() ? TYPING_PACE : LOGGING_PACE,
    startedAt: now(),
    wallOffset,
    send: (bytes) => order({ type: "send", source: plan.target, bytes, paceMs: plan.sendDelayMs }),
    warn,
  });

  const inbox = new Inbox();
  const mirror = isMirrored ? new Mirror() : undefined;
  const onArrival = (arrival: Arrival): void => {
    if (mirror) writeStderr(mirror.show(arrival, controls.target));
    inbox.put(arrival);
  };
  const [started, released] = [Promise.withResolvers<void>(), Promise.withResolvers<void>()];
  const order = startReceiver(plan.receiver, (report) => {
    if (report.type === "started") return started.resolve();
    if (report.type === "released") return released.resolve();
    if (report.type === "failed") started.reject(new UserError(report.message, report.hint));
    if (report.type === "stopped") started.resolve();
    onArrival(report);
  });
  const mark = (): void => onArrival({ type: "marker", at: now() });
  const say = (message: string): void => {
    if (mirror) writeStderr(mirror.end());
    warn(message);
  };
  const controls: Controls = { order, mark, say, target: plan.target };
  const interrupt = (): void => order({ type: "stop", isInterrupt: true });
  if (interrupted.aborted) interrupt();
  interrupted.addEventListener("abort", interrupt);
  if (sources.some(({ type }) => type === "command")) {
    Deno.addSignalListener("SIGWINCH", () => order({ type: "resize", size: windowSize() }));
  }
  // A host that does not answer must not hold up --timeout.
  const mayHang = plan.timeoutMs !== undefined && sources.some((source) => "host" in source);
  await Promise.race([started.promise, ...mayHang ? [pause(Math.min(plan.timeoutMs!, LONGEST_WAIT_MS))] : []]);
  const releaseKeyboard = await attachKeyboard(plan, controls);

  async function* batches(): AsyncGenerator<Batch> {
    // It tells a renderer not to show the lines on the terminal a second time.
    if (isMirrored) yield [metaRecord({ mirrored: true })];
    try {
      yield* inbox.feed(session, now, bufferBytes, order);
    } finally {
      order({ type: "stop", isInterrupt: false });
      releaseKeyboard();
      if (mirror) writeStderr(mirror.end());
    }
  }

  async function finish(): Promise<number | undefined> {
    await released.promise;
    const { code, reason, error, isScripted } = session.verdict ?? {};
    if (error) throw error;
    if (interrupted.aborted && !isScripted) return interruptExitCode();
    if (reason) warn(reason);
    return code ?? 0;
  }

  const name = sources.map((source) => source.name.replace(/^\/.*\//, "")).join(", ");
  return { name, hasSeveralSources: sources.length > 1, batches: batches(), finish };
}
