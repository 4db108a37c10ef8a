import { daysSinceEpoch } from "../../base/time/wall_time.ts";
import type { Stamp } from "./stamp.ts";

/** Dates that are no more days apart than this belong to one stretch of a log. */
const NEAR = 31;
/** Any leap year, in which every date exists. */
const LEAP_YEAR = 2024;

interface Day {
  readonly month: number;
  readonly day: number;
  readonly year: number;
}

/** The same stretch's date, if it is near. */
function dayNear(before: Day, { month, day }: Stamp): Day | undefined {
  const from = daysSinceEpoch(LEAP_YEAR, before.month, before.day);
  const turn = [0, 1, -1].find((turn) => Math.abs(daysSinceEpoch(LEAP_YEAR + turn, month, day) - from) <= NEAR);
  return turn === undefined ? undefined : { month, day, year: before.year + turn };
}

/** Finds the year of a stamp that has none: the latest in which no date of its stretch is in the future, or missing. */
export class YearGuesser {
  #last: Day | undefined;
  /** The dates that were seen ahead, with their years counted from the first. */
  readonly #ahead: Day[] = [];
  readonly #warn: ((message: string) => void) | undefined;
  readonly #now: () => number;

  constructor(warn?: (message: string) => void, now: () => number = Date.now) {
    this.#warn = warn;
    this.#now = now;
  }

  /** Looks at a stamp ahead of its turn. */
  preview(stamp: Stamp): void {
    const { month, day } = stamp;
    const before = this.#ahead.at(-1);
    if (stamp.year !== 0 || before?.day === day && before.month === month) return;
    const next = before === undefined ? { month, day, year: 0 } : dayNear(before, stamp);
    if (next !== undefined) this.#ahead.push(next);
  }

  yearOf(stamp: Stamp): number {
    const { year, month, day } = stamp;
    const last = this.#last;
    if (year !== 0) return year;
    if (last?.day === day && last.month === month) return last.year;
    const near = last && dayNear(last, stamp);
    const own = { month, day, year: 0 };
    const isFit = near !== undefined && this.#exists(near, 0);
    const guess = isFit ? near.year : this.#latestFor(last === undefined ? [own, ...this.#ahead] : [own]);
    if (near !== undefined && !isFit && month + day > 2) {
      this.#warn?.(
        `the stamps have no year; later dates show that it is ${guess}, and the lines before have ${last!.year}`,
      );
    }
    this.#last = { month, day, year: guess };
    return guess;
  }

  #latestFor(days: readonly Day[]): number {
    const latest = new Date(this.#now()).getUTCFullYear() + 1;
    // Two leap days that do not agree fit no year, and then the first date alone decides.
    const years = Array.from({ length: 12 }, (_, back) => latest - back);
    return years.find((year) => days.every((day) => this.#exists(day, year))) ?? this.#latestFor(days.slice(0, 1));
  }

  #exists({ month, day, year }: Day, firstYear: number): boolean {
    // The log may come from a zone where it is already tomorrow.
    const today = (this.#now() + 14 * 3600e3) / 86400e3;
    return daysSinceEpoch(firstYear + year, month, day) <= today &&
      (month !== 2 || day < 29 || (firstYear + year) % 4 === 0);
  }
}
