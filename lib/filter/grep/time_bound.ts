/** `--since` and `--until`: seconds into the log, a time of day, or a date and time. */
import { tryParseDuration } from "../../base/time/duration.ts";
import { offsetOf, parseTime } from "../../base/time/wall_time.ts";
import { UserError } from "../../base/errors/user_error.ts";
import { joinedValue } from "../../record/joined_value.ts";
import type { LogRecord } from "../../record/record.ts";

const DAY = 86400e6;
const MOMENT =
  /^(\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01]))?[ T]?(?:([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d)([.,]\d+)?)?)? ?(Z|[+-]\d\d:?\d\d)?$/;

/** Microseconds on the line's own clock face, whatever its zone. */
function onItsOwnClock(time: string): number {
  return parseTime(time) + (offsetOf(time) ?? 0) * 60e6;
}

/** A time of day is on the log's first day, unless that is long past: the log then runs over midnight. */
function onFirstDay(timeOfDay: number, start: number): number {
  const moment = Math.floor(start / DAY) * DAY + timeOfDay;
  return moment < start - DAY / 2 ? moment + DAY : moment;
}

/** One end of a range. Give it every line in order: a line with no time has that of the line before. */
export class TimeBound {
  readonly #flag: string;
  readonly #isElapsed: boolean;
  readonly #read: (record: LogRecord) => number | undefined;
  readonly #given: number;
  readonly #lacksDate: boolean = false;
  /** The bound on this log's clock, from its first line with a time. */
  #at: number | undefined;
  #now: number | undefined;
  #elapsed = joinedValue("elapsed");
  #wasUsable = false;

  constructor(text: string, flag: string) {
    this.#flag = flag;
    const seconds = tryParseDuration(text.replace(/^\+/, ""));
    this.#isElapsed = seconds !== undefined;
    if (seconds !== undefined) {
      this.#given = Math.round(seconds * 1e6);
      this.#read = (record) => {
        const elapsed = this.#elapsed(record);
        return elapsed === undefined ? undefined : Math.round(elapsed * 1e6);
      };
      return;
    }
    const [, date, hour, minute = "00", second = "00", fraction = "", zone = ""] = MOMENT.exec(text) ?? [];
    if (date === undefined && hour === undefined) {
      throw new UserError(
        `${flag} needs an elapsed time or a wall-clock time, not "${text}"`,
        "Write it like 12.5, 2m, 14:39:10 or '2026-03-01 14:39'.",
      );
    }
    const clock = `${(hour ?? "").padStart(2, "0")}:${minute}:${second}${fraction.replace(",", ".")}`;
    this.#given = parseTime(`${date ?? "1970-01-01"}T${clock}${zone.replace(/(\d\d)(\d\d)/, "$1:$2")}`);
    this.#lacksDate = date === undefined;
    const micros = zone === "" ? onItsOwnClock : parseTime;
    this.#read = ({ time }) => time === undefined ? undefined : micros(time);
  }

  /** How far the line lies after the bound; NaN before the first line that has a time. */
  compare(record: LogRecord): number {
    this.#now = this.#read(record) ?? this.#now;
    if (this.#now === undefined) return NaN;
    this.#wasUsable = true;
    return this.#now - (this.#at ??= this.#lacksDate ? onFirstDay(this.#given, this.#now) : this.#given);
  }

  /** Forgets the log so far, for another one. */
  restart(): void {
    this.#at = this.#now = undefined;
    this.#elapsed = joinedValue("elapsed");
  }

  /** Refuses to let "no match" stand for a log that has no such clock. */
  checkWasUsable(): void {
    if (this.#wasUsable) return;
    throw this.#isElapsed
      ? new UserError(`${this.#flag}: no line has an elapsed time`, "If the lines have stamps, try --time-format.")
      : new UserError(`${this.#flag}: no line has a date and time`, `Try elapsed time, like ${this.#flag} 10s.`);
  }
}
