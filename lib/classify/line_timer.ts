import { Direction } from "./stamps/direction.ts";
import type { LineHead } from "./stamps/find_stamp.ts";
import { type ClockHints, LogClock } from "./stamps/log_clock.ts";
import { Stamp } from "./stamps/stamp.ts";
import { readTimeAsStamp, timeOfStamp } from "./stamps/stamp_time.ts";
import { YearGuesser } from "./stamps/year_guesser.ts";
import type { LogRecord } from "../record/record.ts";

const DATES_AHEAD = 200;

const scratch = new Stamp();

/** A record's `time` goes before the stamp in its text. */
function stampOf(record: LogRecord, head: LineHead): Stamp | undefined {
  if (record.time !== undefined && readTimeAsStamp(record.time, scratch)) return scratch;
  return head.hasStamp ? head.stamp : undefined;
}

/** Gives the lines of one source their `time` and `t`. */
export class LineTimer {
  readonly #direction = new Direction();
  readonly #clock = new LogClock();
  readonly #years: YearGuesser;
  readonly #hints: ClockHints = { hasRebooted: false, isSet: false, wasSet: false };

  /** How many more lines are worth a look for their dates. */
  #datesWanted = DATES_AHEAD;

  constructor(warn: (message: string) => void) {
    this.#years = new YearGuesser(warn);
  }

  /** Whether more lines could still show that the log is printed newest first, or what its year is. */
  get wantsPreview(): boolean {
    return this.#direction.isOpen || this.#datesWanted > 0;
  }

  get isNewestFirst(): boolean {
    return this.#direction.isNewestFirst;
  }

  /** Looks at a line ahead of its turn, to learn the log's direction and year. */
  preview(record: LogRecord, head: LineHead): void {
    const stamp = record.t === undefined ? stampOf(record, head) : undefined;
    this.#datesWanted--;
    if (stamp === undefined) return;
    if (this.#direction.isOpen) this.#direction.see(stamp);
    if (stamp.clock !== "wall" || stamp.year !== 0) this.#datesWanted = 0;
    else if (this.#datesWanted >= 0) this.#years.preview(stamp);
  }

  /** Notes a `t` that a record came with. */
  pass(t: number): void {
    this.#clock.pass(t);
  }

  /** `isReplay` says that the kernel's stamp is an old one, and `setsClock` that the line tells of the clock being set. */
  time(record: LogRecord, head: LineHead, hasRebooted: boolean, isReplay: boolean, setsClock: boolean): void {
    if (record.t !== undefined) return this.pass(record.t);
    const hints = this.#hints;
    hints.hasRebooted ||= hasRebooted;
    const stamp = stampOf(record, head);
    if (stamp === undefined || isReplay && stamp.clock === "uptime") return;
    hints.wasSet = hints.isSet;
    hints.isSet = setsClock;
    const year = stamp.clock === "wall" ? this.#years.yearOf(stamp) : 0;
    if (stamp.clock === "wall") record.time ??= timeOfStamp(stamp, year);
    if (!this.isNewestFirst) record.t = this.#clock.advance(stamp, year, hints);
  }
}
