/** What a rule says: its date, its time and its durations. */
import { formatTime, offsetOf, parseTime } from "../../base/time/wall_time.ts";
import { UserError } from "../../base/errors/user_error.ts";

const UNITS = [["y", 365 * 86400], ["d", 86400], ["h", 3600], ["m", 60]] as const;

/** Seconds as one short word: `5.0s`, `1.5m`, `2.0h`. */
function shortDuration(seconds: number): string {
  const [unit, size] = UNITS.find(([, size]) => seconds >= size - 0.05) ?? ["s", 1];
  return `${(Math.max(0, seconds) / size).toFixed(1)}${unit}`;
}

/** Writes a record's `time` as a date and a time of day. */
export type Clock = (time: string) => string;

const asWritten: Clock = (time) => `${time.slice(0, 10)} ${time.slice(11, 19)}`;

/** The clock of a named zone. Without one, and for a time of no known zone, it is the time's own. */
export function clockFor(timeZone: string | undefined): Clock {
  if (timeZone === undefined) return asWritten;
  const [offsets, names] = (["longOffset", "short"] as const).map((timeZoneName) => {
    try {
      return new Intl.DateTimeFormat(timeZone.startsWith("America/") ? "en-US" : "en-GB", { timeZone, timeZoneName });
    } catch {
      throw new UserError(`unknown time zone "${timeZone}"`, "Name one like Europe/London or UTC.");
    }
  });
  return (time) => {
    if (offsetOf(time) === undefined) return asWritten(time);
    const micros = parseTime(time);
    const [offset, name] = [offsets, names].map((format) => format.formatToParts(micros / 1000).at(-1)!.value);
    return `${asWritten(formatTime(micros, offsetOf(offset.padStart(25)) ?? 0))} ${name}`;
  };
}

/** A pause that is to be marked. */
export interface Pause {
  /** When it was noticed, or in a stored log when it began, as a record's `time`. */
  readonly time?: string;
  /** The same as a record's `t`. */
  readonly t?: number;
  readonly sinceLastRule: number;
  /** Its length in seconds, where that is known. */
  readonly gap?: number;
}

/** The words of the rule for a pause. */
export function pauseLabel({ time, t = 0, sinceLastRule, gap }: Pause, clock: Clock): string {
  const when = time === undefined ? `t=${t.toFixed(3)}` : clock(time);
  return `${when} ${shortDuration(sinceLastRule)}${gap === undefined ? "" : ` (quiet ${shortDuration(gap)})`}`;
}
