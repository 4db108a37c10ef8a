/** One source of a session: its open line, and when that is due to be shown or ended. */
import type { Batch, LogRecord } from "../../record/record.ts";
import type { SplitOptions } from "../lines/line_splitter.ts";
import type { Timeline } from "./capture_clock.ts";
import { FrameStamper } from "./frame_stamper.ts";
import { LineStamper, type Stamper } from "./line_stamper.ts";
import type { SourceSpec } from "./source_spec.ts";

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

export interface ChannelOptions {
  readonly split: SplitOptions;
  readonly pace: PartialPace;
  /** Makes frames in hex instead of lines. This much silence ends one. */
  readonly frameGapMs?: number;
}

export class Channel {
  readonly spec: SourceSpec;
  hasEnded: boolean = false;
  readonly #timeline: Timeline;
  readonly #options: ChannelOptions;
  #frameGapMs: number | undefined;
  #stamper: Stamper;
  #frameEnd = Infinity;
  /** When the open line changed first and last since it was shown; absent if it has not. */
  #changes: { readonly first: number; readonly last: number } | undefined;
  #shownAt = -Infinity;
  #isListening = false;

  constructor(spec: SourceSpec, timeline: Timeline, options: ChannelOptions) {
    this.spec = spec;
    this.#timeline = timeline;
    this.#options = options;
    this.#frameGapMs = options.frameGapMs;
    this.#stamper = this.#newStamper();
  }

  /** Whether a pause now is the source's own. */
  get isListening(): boolean {
    return this.#isListening;
  }

  get showsText(): boolean {
    return this.#stamper.peek() !== "";
  }

  /** When the open frame is over, unless more comes. */
  get frameEnd(): number {
    return this.#frameEnd;
  }

  /** When the open line goes out as a partial, unless more comes. */
  get partialDue(): number {
    if (this.#changes === undefined || !this.#isListening) return Infinity;
    const { silence, gap, patience } = this.#options.pace;
    const earliest = this.#shownAt + Math.max(gap, this.#stamper.openBytes / PARTIAL_BYTES_PER_MS);
    return Math.max(Math.min(this.#changes.last + silence, this.#changes.first + patience), earliest);
  }

  /** Goes over from lines to frames, or with undefined back. End the open line first. */
  setFrameGap(milliseconds: number | undefined): void {
    this.#frameGapMs = milliseconds;
    this.#stamper = this.#newStamper();
  }

  /** Silence counts from when the source is listened to again. */
  setListening(isListening: boolean, at: number): void {
    this.#isListening = isListening;
    this.#changes &&= { first: at, last: at };
    this.#frameEnd = isListening ? at + (this.#frameGapMs ?? Infinity) : Infinity;
  }

  /** The records that a read completes. */
  push(bytes: Uint8Array, at: number): Batch {
    const lines = this.#stamper.push(bytes, at);
    const first = lines.length === 0 ? this.#changes?.first ?? at : at;
    this.#changes = this.#stamper.isOpen ? { first, last: at } : undefined;
    if (this.#isListening) this.#frameEnd = at + (this.#frameGapMs ?? Infinity);
    return lines;
  }

  /** The open line, unless it shows what it showed the last time. */
  partial(at: number): LogRecord | undefined {
    this.#changes = undefined;
    const partial = this.#stamper.partial();
    if (partial) this.#shownAt = at;
    return partial;
  }

  /** Ends the open line where it stands. */
  end(): Batch {
    this.#changes = undefined;
    this.#frameEnd = Infinity;
    return this.#stamper.end();
  }

  #newStamper(): Stamper {
    return this.#frameGapMs === undefined
      ? new LineStamper(this.#timeline, this.spec.src, this.#options.split)
      : new FrameStamper(this.#timeline, this.spec.src);
  }
}
