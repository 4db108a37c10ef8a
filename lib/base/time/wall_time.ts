/** The `time` of a record, to and from numbers. Works in a browser. */

const TWO_DIGITS: readonly string[] = Array.from({ length: 100 }, (_, value) => String(value).padStart(2, "0"));

/** Days from 1970-01-01 to a date, whose month counts from 1. */
export function daysSinceEpoch(year: number, month: number, day: number): number {
  // Counting years from March puts the leap day last.
  const years = month <= 2 ? year - 1 : year;
  const dayOfYear = (153 * ((month + 9) % 12) + 2) / 5 | 0;
  return years * 365 + (years >> 2) - (years / 100 | 0) + (years / 400 | 0) + dayOfYear + day - 719469;
}

/** An offset from UTC, in minutes, as `+01:00`. */
function formatOffset(minutes: number): string {
  const size = Math.abs(minutes);
  return `${minutes < 0 ? "-" : "+"}${TWO_DIGITS[size / 60 | 0]}:${TWO_DIGITS[size % 60 | 0]}`;
}

let lastDay = NaN;
let lastDate = "";

/** The `time` for microseconds since 1970 UTC, shown at an offset in minutes; with none, in UTC and without a zone. */
export function formatTime(micros: number, offset?: number): string {
  const utcSeconds = Math.floor(micros / 1e6);
  const seconds = utcSeconds + (offset ?? 0) * 60;
  const day = Math.floor(seconds / 86400);
  // Lines come in order, so the date seldom changes.
  if (day !== lastDay) [lastDay, lastDate] = [day, new Date(day * 86400e3).toISOString().slice(0, 11)];
  const second = seconds - day * 86400;
  const fraction = Math.min(999999, Math.max(0, micros - utcSeconds * 1e6)) | 0;
  return `${lastDate}${TWO_DIGITS[second / 3600 | 0]}:${TWO_DIGITS[second / 60 % 60 | 0]}:${TWO_DIGITS[second % 60]}.` +
    `${TWO_DIGITS[fraction / 1e4 | 0]}${TWO_DIGITS[fraction / 100 % 100 | 0]}${TWO_DIGITS[fraction % 100]}` +
    (offset === undefined ? "" : formatOffset(offset));
}

/** The `time` for microseconds since 1970 UTC, in this machine's zone. */
export function formatLocalTime(micros: number): string {
  return formatTime(micros, -new Date(micros / 1000).getTimezoneOffset());
}

function twoDigitsAt(text: string, at: number): number {
  return text.charCodeAt(at) * 10 + text.charCodeAt(at + 1) - 528;
}

/** The offset of a `time` in minutes, if it has one. */
export function offsetOf(time: string): number | undefined {
  if (time.endsWith("Z")) return 0;
  const sign = time.length > 19 ? time[time.length - 6] : "";
  if (sign !== "+" && sign !== "-") return undefined;
  const minutes = twoDigitsAt(time, time.length - 5) * 60 + twoDigitsAt(time, time.length - 2);
  return sign === "-" ? -minutes : minutes;
}

/** Microseconds since 1970 for a `time`. One without an offset is read as UTC, so the machine's zone has no say. */
export function parseTime(time: string): number {
  const year = twoDigitsAt(time, 0) * 100 + twoDigitsAt(time, 2);
  const days = daysSinceEpoch(year, twoDigitsAt(time, 5), twoDigitsAt(time, 8));
  const minutes = (days * 24 + twoDigitsAt(time, 11)) * 60 + twoDigitsAt(time, 14) - (offsetOf(time) ?? 0);
  let micros = 0;
  for (let at = 20, scale = 1e5; time[19] === "." && scale >= 1; at++, scale /= 10) {
    const digit = time.charCodeAt(at) - 48;
    if (!(digit >= 0 && digit <= 9)) break;
    micros += digit * scale;
  }
  return (minutes * 60 + twoDigitsAt(time, 17)) * 1e6 + micros;
}

/** A `time` as tslog writes it: `YYYY-MM-DD HH:MM:SS.ffffff`. */
export function tslogStamp(time: string): string {
  const fraction = /^\.(\d{1,6})/.exec(time.slice(19))?.[1] ?? "";
  return `${time.slice(0, 10)} ${time.slice(11, 19)}.${fraction.padEnd(6, "0")}`;
}
