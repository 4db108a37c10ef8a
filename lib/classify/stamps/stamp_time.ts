/** Between stamps and a record's `time`. */
import type { Stamp } from "./stamp.ts";
import { daysSinceEpoch, formatTime, offsetOf, parseTime } from "../../base/time/wall_time.ts";

const DAY_MICROS = 86400e6;

const last: { local: number; offset: number | undefined; time: string } = { local: NaN, offset: undefined, time: "" };

/** The `time` of a stamp that has a date. */
export function timeOfStamp(stamp: Stamp, year: number): string {
  const local = daysSinceEpoch(year, stamp.month, stamp.day) * DAY_MICROS + stamp.micros;
  // Syslog counts whole seconds, so lines in a row often share their time.
  if (local === last.local && stamp.offset === last.offset) return last.time;
  last.local = local;
  last.offset = stamp.offset;
  return last.time = formatTime(local - (stamp.offset ?? 0) * 60e6, stamp.offset);
}

/** Reads a record's `time` as if it were the line's stamp. */
export function readTimeAsStamp(time: string, stamp: Stamp): boolean {
  const offset = offsetOf(time);
  const local = parseTime(time) + (offset ?? 0) * 60e6;
  stamp.reset("time", "wall", 0, 0, (local % DAY_MICROS + DAY_MICROS) % DAY_MICROS);
  stamp.offset = offset;
  return stamp.setDate(Number(time.slice(0, 4)), Number(time.slice(5, 7)), Number(time.slice(8, 10)));
}
