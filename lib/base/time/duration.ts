/** Durations as people write and read them. Works in a browser. */
import { UserError } from "../errors/user_error.ts";

const UNIT_SECONDS: Readonly<Record<string, number>> = { us: 1e-6, ms: 1e-3, s: 1, min: 60, m: 60, h: 3600, d: 86400 };
const PART = /(\d+(?:\.\d*)?|\.\d+) ?(us|ms|s|min|m|h|d|$) ?/gy;

/** Seconds for `90`, `90s`, `250ms`, `2m` or `1h30m`; undefined for anything else. */
export function tryParseDuration(text: string): number | undefined {
  const parts = [...text.matchAll(PART)];
  if (parts.length === 0 || parts.map((part) => part[0]).join("") !== text) return undefined;
  return parts.reduce((sum, [, amount, unit]) => sum + Number(amount) * UNIT_SECONDS[unit || "s"], 0);
}

/** Seconds for the value of a flag. */
export function parseDuration(text: string, flag: string): number {
  const seconds = tryParseDuration(text);
  if (seconds !== undefined) return seconds;
  throw new UserError(`${flag} needs a duration, not "${text}"`, "Write it like 90, 90s, 250ms or 2m.");
}

/** Seconds in a few digits: `12 ms`, `9.98 s`, `2 min 05 s`, `3 h 07 min`, `2 d 04 h`. */
export function formatDuration(seconds: number): string {
  if (seconds < 0) return `-${formatDuration(-seconds)}`;
  if (seconds < 0.9995) return `${Math.round(seconds * 1000)} ms`;
  if (seconds < 99.995) return `${seconds.toFixed(2)} s`;
  const [unit, per, large, small] = seconds < 3599.5
    ? [1, 60, "min", "s"]
    : seconds < 86370
    ? [60, 60, "h", "min"]
    : [3600, 24, "d", "h"];
  const count = Math.round(seconds / unit);
  return `${Math.floor(count / per)} ${large} ${String(count % per).padStart(2, "0")} ${small}`;
}
