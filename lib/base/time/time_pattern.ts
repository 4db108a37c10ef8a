import strftime from "strftime";
import { offsetOf, parseTime, tslogStamp } from "./wall_time.ts";

/**
 * A record's `time` by a strftime pattern, on the clock that it was written in.
 * Adds `%f` (microseconds), `%N` (nanoseconds), and fewer digits of them as `%3f`.
 */
export function formatByPattern(pattern: string, time: string): string {
  const offset = offsetOf(time);
  const prepared = pattern.replace(/%(?:%|([1-9]?)([fN])|:?z|Z)/g, (directive, digits, unit) => {
    if (unit) return tslogStamp(time).slice(20).padEnd(9, "0").slice(0, Number(digits) || (unit === "f" ? 6 : 9));
    if (directive === "%%") return directive;
    // The package would name this machine's zone, which need not be the log's.
    return offset === undefined ? "" : directive !== "%Z" ? directive : offset === 0 ? "UTC" : "%:z";
  });
  return strftime.timezone(offset ?? 0)(prepared, new Date(Math.floor(parseTime(time) / 1000)));
}
