/**
 * Turns what arrives into records, and decides when a capture is over. It reads no clock: time passes through the
 * stamps of the arrivals and through `advance`. So a backlog changes neither the records nor the verdict.
 */
import type { SplitOptions } from "../lines/line_splitter.ts";
import { formatDuration } from "../../base/time/duration.ts";
import { UserError } from "../../base/errors/user_error.ts";
import { type Batch, type JsonObject, type LogRecord, recordWith } from "../../record/record.ts";
import { BaudCheck } from "./baud_check.ts";
import { Dialogue, type Script, type Send } from "./dialogue.ts";
import { FrameStamper } from "./frame_stamper.ts";
import { LineEndCheck } from "./line_end_check.ts";
import type { LineDetails } from "./line_settings.ts";
import { LineStamper, type Stamper } from "./line_stamper.ts";
import { type Arrival, type CaptureEvent, MARKER_TEXT, type News } from "./messages.ts";
import type { SourceSpec } from "./source_spec.ts";
import { Timeline } from "./capture_clock.ts";

/** When an open line goes out as a partial, in milliseconds. */
export interface PartialPace {
  /** After this much silence. */
  readonly silence: number;
  /** Never sooner than this after the last one. */
  readonly gap: number;
  /** And after this long, if the line keeps growing without a pause. */
  readonly patience: number;
}

export const LOGGING_PACE: PartialPace = { silence: 50, gap: 100, patience: 500 };
/** For a terminal on which someone waits to see what they type. */
export const TYPING_PACE: PartialPace = { silence: 5, gap: 15, patience: 50 };

/** Each partial repeats its whole line, so those of an endless line come ever more seldom. */
const PARTIAL_BYTES_PER_MS = 200;

/** After `--fail-on` has matched, the capture goes on until this much silence, and no longer than the most. */
const AFTERMATH_MS = { silence: 1000, most: 3000 };
const TIMED_OUT = 124;
const TIME_LIMITS = { timeout: "timed out after", idle: "nothing came for" } as const;
type TimeLimit = keyof typeof TIME_LIMITS;

export interface SessionOptions {
  readonly sources: readonly SourceSpec[];
  readonly split: SplitOptions;
  readonly pace: PartialPace;
  /** Makes frames in hex instead of lines. This much silence ends one. */
  readonly frameGapMs?: number;
  readonly script: Script;
  /** The source that the script sends to. */
  readonly target: number;
  readonly timeoutMs?: number;
  readonly idleMs?: number;
  readonly startedAt: number;
  readonly wallOffset: () => number;
  readonly send: Send;
  readonly warn: (message: string, hint?: string) => void;
}

/** How a capture ended. No `code` means as it should. */
export interface Verdict {
  readonly code?: number;
  readonly reason?: string;
  readonly error?: UserError;
  /** A match decided it, so a Ctrl-C that came later does not. */
  readonly isScripted?: boolean;
  /** The last event, which keeps a bad end in the file. */
  readonly event?: CaptureEvent;
}

interface Channel {
  readonly index: number;
  readonly spec: SourceSpec;
  stamper: Stamper;
  /** When the open frame is over, unless more comes. */
  frameEnd: number;
  baudCheck?: BaudCheck;
  readonly lineEndCheck?: LineEndCheck;
  baud?: number;
  /** When the open line changed first and last since it was shown; absent if it has not. */
  changes?: { readonly first: number; readonly last: number };
  shownAt: number;
  isListening: boolean;
  hasEnded: boolean;
}

function mayBeUart({ type, src }: SourceSpec): boolean {
  return type !== "command" && type !== "stdin" && src !== undefined;
}

export class Session {
  readonly #options: SessionOptions;
  readonly #timeline: Timeline;
  readonly #dialogue: Dialogue;
  readonly #channels: readonly Channel[];
  #records: Batch = [];
  #frameGapMs: number | undefined;
  #heardAt: number;
  /** The time of the latest arrival, or of the limit that ended the capture. */
  #now: number;
  #failedAt: number | undefined;
  #verdict: Verdict | undefined;
  #isOver = false;

  constructor(options: SessionOptions) {
    this.#options = options;
    this.#timeline = new Timeline(options.wallOffset);
    this.#dialogue = new Dialogue(options.script, options.send);
    this.#heardAt = this.#now = options.startedAt;
    this.#frameGapMs = options.frameGapMs;
    const isText = options.frameGapMs === undefined;
    this.#channels = options.sources.map((spec, index) => ({
      index,
      spec,
      stamper: this.#stamperFor(spec),
      frameEnd: Infinity,
      // Text in another code page would look like noise.
      baudCheck: isText && mayBeUart(spec) && !options.split.encoding ? new BaudCheck() : undefined,
      lineEndCheck: mayBeUart(spec) && (options.split.cr ?? "auto") === "auto" ? new LineEndCheck() : undefined,
      shownAt: -Infinity,
      isListening: false,
      hasEnded: false,
    }));
  }

  /** Defined once the capture is over. */
  get verdict(): Verdict | undefined {
    return this.#isOver ? this.#verdict : undefined;
  }

  /** When `advance` next has something to do. */
  get deadline(): number {
    const dues = this.#channels.map((channel) => Math.min(this.#partialDue(channel), channel.frameEnd));
    return Math.min(this.#limit().at, ...dues);
  }

  /** Goes over from lines to frames, or with undefined back. */
  setFrameGap(milliseconds: number | undefined): void {
    this.#frameGapMs = milliseconds;
    for (const channel of this.#channels) {
      this.#endLine(channel, this.#now);
      channel.stamper = this.#stamperFor(channel.spec);
    }
  }

  /** A record with the times that a line would get which began at `at`. It takes no number. */
  stampAt(source: number, at: number): LogRecord {
    return this.#timeline.place(recordWith({ n: -1, kind: "partial", src: this.#channels[source].spec.src }), at);
  }

  /** Hands over the records made so far. */
  collect(): Batch {
    const records = this.#records;
    this.#records = [];
    return records;
  }

  /** Says that nothing more came up to `now`. */
  advance(now: number): void {
    for (const channel of this.#channels) {
      const { frameEnd } = channel;
      if (!this.#isOver && frameEnd <= Math.min(now, this.#limit().at)) this.#endLine(channel, frameEnd);
      const due = this.#partialDue(channel);
      if (!this.#isOver && due <= Math.min(now, this.#limit().at)) this.#showOpenLine(channel, due);
    }
    const { at, by, afterMs } = this.#limit();
    if (at > now) return;
    this.#now = Math.max(this.#now, at);
    this.#finish(() => this.#timedOut(by, afterMs));
  }

  take(arrival: Arrival): void {
    this.advance(arrival.at);
    if (this.#isOver) return;
    this.#now = arrival.at;
    if (arrival.type === "stopped") this.#finish(() => this.#unfinished("stopped") ?? {});
    else if (arrival.type === "marker") this.#add({ kind: "marker", text: MARKER_TEXT }, arrival.at);
    else this.#takeNews(this.#channels[arrival.source], arrival, arrival.at);
  }

  #stamperFor({ src }: SourceSpec): Stamper {
    return this.#frameGapMs === undefined
      ? new LineStamper(this.#timeline, src, this.#options.split)
      : new FrameStamper(this.#timeline, src);
  }

  #takeNews(channel: Channel, news: News, at: number): void {
    switch (news.type) {
      case "bytes":
        return this.#takeBytes(channel, news.bytes, at);
      case "prompt":
        return channel.stamper.peek() === "" ? undefined : this.#endLine(channel, at);
      case "listening":
        return this.#listening(channel, news.isListening, at);
      case "opened":
        return this.#opened(channel, news.isLate, news.line, at);
      case "closed":
        return this.#endLine(channel, at);
      case "ended":
        return this.#ended(channel, news.exitCode);
      case "lost":
        return this.#lost(channel, news.count, at);
      case "event":
        return this.#event(channel, news.text, news.data, at);
      case "notice":
        return this.#options.warn(news.message, news.hint);
      case "failed":
        return this.#finish(() => ({ error: new UserError(news.message, news.hint) }));
    }
  }

  #takeBytes(channel: Channel, bytes: Uint8Array, at: number): void {
    this.#heardAt = at;
    if (channel.baudCheck?.findsNoise(bytes)) {
      channel.baudCheck = undefined;
      this.#options.warn(
        `the input from ${channel.spec.name} looks like a wrong baud rate${channel.baud ? ` (${channel.baud})` : ""}`,
        "Common rates are 9600, 57600, 74880, 115200, 921600 and 1500000; -b sets a port's.",
      );
    }
    if (channel.lineEndCheck?.findsLoneCrs(bytes) && channel.baudCheck) {
      this.#options.warn(`${channel.spec.name} seems to end its lines with CR alone`, "To see each, add --cr newline.");
    }
    const lines = channel.stamper.push(bytes, at);
    const first = lines.length === 0 ? channel.changes?.first ?? at : at;
    channel.changes = channel.stamper.isOpen ? { first, last: at } : undefined;
    if (channel.isListening) channel.frameEnd = at + (this.#frameGapMs ?? Infinity);
    this.#addLines(channel, lines, at);
  }

  #addLines(channel: Channel, lines: Batch, at: number): void {
    const match = this.#dialogue.isListening
      ? lines.findIndex((line) => line.kind === undefined && this.#passes(channel, line, false, at))
      : -1;
    if (match >= 0) {
      // What the same read brought after the match is left out, so that the end does not depend on how reads fall.
      lines.length = match + 1;
      channel.stamper.end();
    }
    if (this.#records.length === 0) this.#records = lines;
    else for (const line of lines) this.#records.push(line);
    if (match >= 0) this.#finish(() => ({}));
  }

  /** Lets the script hear a line. True if that ends the capture at once. */
  #passes(channel: Channel, { n, text }: LogRecord, isOpen: boolean, at: number): boolean {
    if (this.#verdict !== undefined) return false;
    let outcome: ReturnType<Dialogue["hear"]>;
    try {
      outcome = this.#dialogue.hear(text, channel.index, isOpen);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      // A regex ran out of time. The lines so far must still go out.
      this.#verdict = { error };
      return true;
    }
    if (outcome === "passed") this.#verdict = { isScripted: true };
    if (outcome === "failed") {
      const event = { text: "ended by --fail-on", data: { event: "ended", by: "fail-on", n } };
      this.#verdict = { isScripted: true, code: 1, reason: `--fail-on matched: ${text}`, event };
      this.#failedAt = at;
    }
    return outcome === "passed";
  }

  #partialDue({ changes, shownAt, stamper, isListening }: Channel): number {
    if (changes === undefined || !isListening) return Infinity;
    const { silence, gap, patience } = this.#options.pace;
    const earliest = shownAt + Math.max(gap, stamper.openBytes / PARTIAL_BYTES_PER_MS);
    return Math.max(Math.min(changes.last + silence, changes.first + patience), earliest);
  }

  #showOpenLine(channel: Channel, at: number): void {
    channel.changes = undefined;
    const partial = channel.stamper.partial();
    if (partial === undefined) return;
    channel.shownAt = at;
    if (this.#passes(channel, partial, true, at)) this.#finish(() => ({}));
    else this.#records.push(partial);
  }

  #endLine(channel: Channel, at: number): void {
    channel.changes = undefined;
    channel.frameEnd = Infinity;
    this.#addLines(channel, channel.stamper.end(), at);
  }

  /** Silence counts from when the source is listened to again. */
  #listening(channel: Channel, isListening: boolean, at: number): void {
    channel.isListening = isListening;
    channel.changes &&= { first: at, last: at };
    channel.frameEnd = isListening ? at + (this.#frameGapMs ?? Infinity) : Infinity;
    this.#heardAt = at;
  }

  #opened(channel: Channel, isLate: boolean, line: LineDetails | undefined, at: number): void {
    channel.baud = line?.baud;
    const text = line ? `connected to ${line.device} at ${line.baud} baud, ${line.format}` : "connected";
    if (isLate || line) this.#event(channel, text, { event: "connected", ...line }, at);
    if (channel.index === this.#options.target) this.#dialogue.start();
  }

  #lost(channel: Channel, bytes: number, at: number): void {
    this.#endLine(channel, at);
    const text = `lost ${bytes} bytes: the output was not read, and the buffer was full`;
    this.#event(channel, text, { event: "lost", bytes }, at);
    this.#options.warn(text, "Give it a faster reader, or a larger --buffer.");
  }

  #ended(channel: Channel, exitCode: number | undefined): void {
    channel.hasEnded = true;
    const unfinished = (): Verdict | undefined => this.#unfinished(`${channel.spec.name} ended`);
    // A command ends the capture, unless it only set off what the script is waiting for at another source.
    const isDecisive = exitCode !== undefined && (exitCode !== 0 || unfinished() === undefined);
    if (!isDecisive && !this.#channels.every(({ hasEnded }) => hasEnded)) return;
    this.#finish(() => unfinished() ?? { code: exitCode });
  }

  #event({ spec }: Channel, text: string, data: JsonObject, at: number): void {
    if (!this.#isOver) this.#add({ kind: "event", text, src: spec.src, data }, at);
  }

  #add(keys: Parameters<typeof recordWith>[0], at: number): void {
    this.#records.push(this.#timeline.place(recordWith(keys), at));
  }

  /** The first of the limits on time. */
  #limit(): { at: number; by: TimeLimit; afterMs: number } {
    const { startedAt, timeoutMs = Infinity, idleMs = Infinity } = this.#options;
    const quietSince = this.#channels.every((channel) => channel.isListening || channel.hasEnded)
      ? this.#heardAt
      : Infinity;
    const limits = [
      { at: startedAt + timeoutMs, by: "timeout", afterMs: timeoutMs },
      { at: quietSince + idleMs, by: "idle", afterMs: idleMs },
    ] as const;
    const first = limits[0].at <= limits[1].at ? limits[0] : limits[1];
    if (this.#failedAt === undefined) return first;
    return {
      ...first,
      at: Math.min(first.at, quietSince + AFTERMATH_MS.silence, this.#failedAt + AFTERMATH_MS.most),
    };
  }

  #timedOut(by: TimeLimit, afterMs: number): Verdict {
    const awaited = this.#dialogue.awaited?.source;
    const seconds = afterMs / 1000;
    const reason = `${TIME_LIMITS[by]} ${formatDuration(seconds)}${awaited ? `, waiting for /${awaited}/` : ""}`;
    const data = { event: "ended", by, seconds, ...awaited && { awaited } };
    return { code: TIMED_OUT, reason, event: { text: `ended by --${by} ${formatDuration(seconds)}`, data } };
  }

  #unfinished(what: string): Verdict | undefined {
    const { awaited } = this.#dialogue;
    return awaited && { code: 1, reason: `${what} before /${awaited.source}/ matched` };
  }

  /** The open lines came before the end, so what they match outranks `otherwise`. */
  #finish(otherwise: () => Verdict): void {
    if (this.#isOver) return;
    this.#isOver = true;
    for (const channel of this.#channels) this.#endLine(channel, this.#heardAt);
    const { event } = this.#verdict ??= otherwise();
    if (event) this.#add({ kind: "event", ...event }, this.#now);
  }
}
