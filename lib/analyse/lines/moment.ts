import type { LogRecord } from "../../record/record.ts";

const MAX_QUOTE = 400;

/** Where a line is. */
export interface Place {
  /** The line's number. */
  readonly n: number;
  /** Its position, from 0, among all the lines, markers and events that were analysed. */
  readonly index: number;
  /** Its `t`, if it has one. */
  readonly t?: number;
}

/** A line that a report quotes. Long text is cut. */
export interface Quote extends Place {
  readonly text: string;
}

/** A line as the trackers see it. */
export interface Moment {
  readonly record: LogRecord;
  readonly index: number;
  /** The record's `t`, running on where runs are joined. */
  readonly t: number | undefined;
}

/** A copy of `text` that is fit to keep: short, and no slice that holds a whole read in memory. */
export function keepable(text: string): string {
  const short = text.length > MAX_QUOTE ? `${text.slice(0, MAX_QUOTE).replace(/[\ud800-\udbff]$/, "")}…` : text;
  return ` ${short}`.slice(1);
}

export function placeOf({ record, index, t }: Moment): Place {
  return { n: record.n, index, t };
}

export function quoteOf({ record, index, t }: Moment): Quote {
  return { n: record.n, index, t, text: keepable(record.text) };
}

/** Rounds to the microsecond, since subtraction leaves digits that mean nothing. */
export function roundSeconds(seconds: number): number {
  return Math.round(seconds * 1e6) / 1e6;
}
