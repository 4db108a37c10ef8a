import { Longest } from "../lines/longest.ts";
import { type Moment, quoteOf, roundSeconds } from "../lines/moment.ts";
import type { Gap } from "./boot_profile.ts";

/** Anything shorter is the time that a line takes to print. */
const LEAST_SECONDS = 0.01;
/** A line that was open for less of the time until the next one is not told apart from the silence after it. */
const LEAST_OPEN_SHARE = 0.1;

/** Finds the longest waits of one boot. */
export class GapTracker {
  readonly #longest: Longest<Gap>;
  #previous: Moment | undefined;
  #lastWithText: Moment | undefined;
  #unstamped = 0;
  /** Waits that a blank line ended. They count only if text follows: the blank may be the next boot's first byte. */
  #pending: Longest<Gap> | undefined;
  readonly #limit: number;

  constructor(limit: number) {
    this.#limit = limit;
    this.#longest = new Longest(limit);
  }

  add(line: Moment, isBlank: boolean, origin: number): void {
    if (this.#pending !== undefined && !isBlank) {
      for (const gap of this.#pending.items()) this.#longest.add({ ...gap, textAfter: quoteOf(line) });
      this.#pending = undefined;
    }
    if (line.t === undefined) {
      if (!isBlank) this.#unstamped++;
      return;
    }
    const previous = this.#previous;
    if (previous !== undefined) {
      const seconds = line.t - previous.t!;
      if (seconds >= LEAST_SECONDS && seconds > this.#longest.threshold) this.#keep(previous, line, isBlank, origin);
    }
    this.#previous = line;
    this.#unstamped = 0;
    if (!isBlank) this.#lastWithText = line;
  }

  gaps(): Gap[] {
    return this.#longest.items();
  }

  #keep(before: Moment, after: Moment, isBlank: boolean, origin: number): void {
    const whole = after.t! - before.t!;
    const dur = Math.min(before.record.dur ?? 0, whole);
    const open = dur >= LEAST_OPEN_SHARE * whole ? dur : 0;
    const kept = isBlank ? this.#pending ??= new Longest(this.#limit) : this.#longest;
    const gap = (from: number, seconds: number, isOpen: boolean): Gap => ({
      n: before.record.n,
      seconds: roundSeconds(seconds),
      text: quoteOf(before).text,
      index: before.index,
      t: before.t,
      start: roundSeconds(before.t! + from - origin),
      stage: before.record.stage,
      open: isOpen || undefined,
      next: quoteOf(after),
      textBefore: this.#lastWithText && this.#lastWithText !== before ? quoteOf(this.#lastWithText) : undefined,
      unstamped: this.#unstamped || undefined,
    });
    if (open > 0) kept.add(gap(0, open, true));
    if (whole - open >= LEAST_SECONDS) kept.add(gap(open, whole - open, false));
  }
}
