/**
 * Turns what arrives into records, and decides when a capture is over. It reads no clock: time passes through the
 * stamps of the arrivals and through `advance`. So a backlog changes neither the records nor the verdict.
 */
import { formatDuration } from "../../base/time/duration.ts";
import { UserError } from "../../base/errors/user_error.ts";
import { type Batch, type JsonObject, type LogRecord, recordWith } from "../../record/record.ts";
import { Channel, type ChannelOptions } from "./channel.ts";
import { Dialogue, type Script, type Send } from "./dialogue.ts";
import type { LineDetails } from "./line_settings.ts";
import { type Arrival, type CaptureEvent, MARKER_TEXT, type News } from "./messages.ts";
import { SetupAdvice } from "./setup_advice.ts";
import type { SourceSpec } from "./source_spec.ts";
import { Timeline } from "./capture_clock.ts";

/** After `--fail-on` has matched, the capture goes on until this much silence, and no longer than the most. */
const AFTERMATH_MS = { silence: 1000, most: 3000 };
const TIMED_OUT = 124;
const TIME_LIMITS = { timeout: "timed out after", idle: "nothing came for" } as const;
type TimeLimit = keyof typeof TIME_LIMITS;

export interface SessionOptions extends ChannelOptions {
  readonly sources: readonly SourceSpec[];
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

export class Session {
  readonly #options: SessionOptions;
  readonly #timeline: Timeline;
  readonly #dialogue: Dialogue;
  readonly #channels: readonly Channel[];
  readonly #unopened: Set<Channel>;
  /** By source. */
  readonly #advice: readonly SetupAdvice[];
  #records: Batch = [];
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
    this.#channels = options.sources.map((spec) => new Channel(spec, this.#timeline, options));
    this.#unopened = new Set(this.#channels);
    this.#advice = options.sources.map((spec) => new SetupAdvice(spec, options, options.warn));
  }

  /** Defined once the capture is over. */
  get verdict(): Verdict | undefined {
    return this.#isOver ? this.#verdict : undefined;
  }

  /** When `advance` next has something to do. */
  get deadline(): number {
    const dues = this.#channels.map((channel) => Math.min(channel.partialDue, channel.frameEnd));
    return Math.min(this.#limit().at, ...dues);
  }

  /** Goes over from lines to frames, or with undefined back. */
  setFrameGap(milliseconds: number | undefined): void {
    for (const channel of this.#channels) {
      this.#endLine(channel, this.#now);
      channel.setFrameGap(milliseconds);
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
      const due = channel.partialDue;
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
    else this.#takeNews(arrival.source, arrival, arrival.at);
  }

  #takeNews(source: number, news: News, at: number): void {
    const channel = this.#channels[source];
    switch (news.type) {
      case "bytes":
        this.#heardAt = at;
        this.#advice[source].take(news.bytes);
        return this.#addLines(channel, channel.push(news.bytes, at), at);
      case "prompt":
        return channel.showsText ? this.#endLine(channel, at) : undefined;
      case "listening":
        this.#heardAt = at;
        return channel.setListening(news.isListening, at);
      case "opened":
        return this.#opened(source, news.isLate, news.line, at);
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

  #addLines(channel: Channel, lines: Batch, at: number): void {
    const match = this.#dialogue.isListening
      ? lines.findIndex((line) => line.kind === undefined && this.#passes(channel, line, false, at))
      : -1;
    if (match >= 0) {
      // What the same read brought after the match is left out, so that the end does not depend on how reads fall.
      lines.length = match + 1;
      channel.end();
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
      outcome = this.#dialogue.hear(text, this.#channels.indexOf(channel), isOpen);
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

  #showOpenLine(channel: Channel, at: number): void {
    const partial = channel.partial(at);
    if (partial === undefined) return;
    if (this.#passes(channel, partial, true, at)) this.#finish(() => ({}));
    else this.#records.push(partial);
  }

  #endLine(channel: Channel, at: number): void {
    this.#addLines(channel, channel.end(), at);
  }

  #opened(source: number, isLate: boolean, line: LineDetails | undefined, at: number): void {
    this.#advice[source].baud = line?.baud;
    this.#unopened.delete(this.#channels[source]);
    const text = line ? `connected to ${line.device} at ${line.baud} baud, ${line.format}` : "connected";
    if (isLate || line) this.#event(this.#channels[source], text, { event: "connected", ...line }, at);
    if (source === this.#options.target) this.#dialogue.start();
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
    const missing = [...this.#unopened].map(({ spec }) => spec.name).join(" and ");
    const text = `ended by --${by} ${formatDuration(seconds)}${missing && `, before ${missing} could be opened`}`;
    return { code: TIMED_OUT, reason, event: { text, data } };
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
