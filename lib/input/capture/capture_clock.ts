import { formatLocalTime } from "../../base/time/wall_time.ts";
import { type LogRecord, newRunId } from "../../record/record.ts";

/** Milliseconds as seconds, to the microsecond. */
export function toSeconds(milliseconds: number): number {
  return Math.round(milliseconds * 1000) / 1e6;
}

/** The one run, line count and clock that all sources of a capture share. */
export class Timeline {
  readonly run: string = newRunId();
  readonly #wallOffset: () => number;
  #count = 0;
  #origin: number | undefined;
  #last = { at: NaN, time: "", t: 0 };

  /** `wallOffset` gives what to add to the monotonic clock for milliseconds since 1970. */
  constructor(wallOffset: () => number) {
    this.#wallOffset = wallOffset;
  }

  get hasBegun(): boolean {
    return this.#origin !== undefined;
  }

  /** Says that a line began, which may be the first although another ends before it. */
  begin(at: number): number {
    return this.#origin ??= at;
  }

  /** Gives a record its run and times, and the next number unless it has one. */
  place(record: LogRecord, at: number): LogRecord {
    // All lines of one read have the same times.
    if (at !== this.#last.at) {
      const time = formatLocalTime(Math.round((at + this.#wallOffset()) * 1000));
      this.#last = { at, time, t: toSeconds(Math.max(0, at - this.begin(at))) };
    }
    record.run = this.run;
    record.n ||= ++this.#count;
    record.time = this.#last.time;
    record.t = this.#last.t;
    return record;
  }
}
