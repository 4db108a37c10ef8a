import { formatLocalTime, formatTime, offsetOf, parseTime } from "../../base/time/wall_time.ts";
import { isShown, type LogRecord } from "../../record/record.ts";
import { RunJoiner } from "../../record/run_joiner.ts";
import type { Pause } from "./pause_label.ts";

/** Times are exact to the microsecond, and their differences are not. */
const ROUNDING = 1e-7;

function timeAtEnd({ time, dur }: LogRecord): string | undefined {
  return time === undefined || !dur ? time : formatTime(parseTime(time) + Math.round(dur * 1e6), offsetOf(time));
}

/** Decides where the rules go: one a pause, whether it is lived through or read from the lines' times. */
export class PauseFinder {
  readonly #after: number;
  readonly #runs = new RunJoiner();
  /** There has been a line since the last rule, and it is finished. */
  #isDue = false;
  /** The last line that had a time, and when it ended on the log's clock. */
  #last: LogRecord | undefined;
  #lastEnd = 0;
  /** The last rule, on the log's clock and on this process's. */
  #ruleInLog: number | undefined;
  #ruleNow = performance.now();

  /** `after` is the shortest pause, in seconds. */
  constructor(after: number) {
    this.#after = after;
  }

  get isDue(): boolean {
    return this.#isDue;
  }

  /** Notes text that has no time. */
  passText(): void {
    this.#isDue = true;
  }

  /** Notes a record, and gives the pause that came before it, if there was one and it has no rule yet. */
  pass(record: LogRecord): Pause | undefined {
    if (!isShown(record)) return undefined;
    if (record.kind === "spacer") return void this.#ruled();
    const isFinished = record.kind !== "partial";
    if (isFinished) this.#runs.number(record.run, record.n);
    let pause: Pause | undefined;
    if (record.t !== undefined) {
      const start = this.#runs.elapsed(record.t, record.time === undefined ? undefined : parseTime(record.time));
      const [last, gap] = [this.#last, start - this.#lastEnd];
      this.#ruleInLog ??= start;
      if (last !== undefined && this.#isDue && gap > 0 && gap >= this.#after - ROUNDING) {
        const sinceLastRule = this.#lastEnd - this.#ruleInLog;
        pause = { time: timeAtEnd(last), t: last.t! + (last.dur ?? 0), sinceLastRule, gap };
        this.#ruled();
      }
      [this.#last, this.#lastEnd] = [record, start + (record.dur ?? 0)];
    }
    this.#isDue = isFinished;
    return pause;
  }

  /** The pause for input that has just been silent for long enough. */
  silence(): Pause {
    const sinceLastRule = (performance.now() - this.#ruleNow) / 1000;
    this.#ruled();
    // The next line's time would show this very pause again, even after lines that have none.
    this.#last = undefined;
    return { time: formatLocalTime(Date.now() * 1000), sinceLastRule };
  }

  #ruled(): void {
    this.#isDue = false;
    this.#ruleNow = performance.now();
    if (this.#last !== undefined) this.#ruleInLog = this.#lastEnd;
  }
}
