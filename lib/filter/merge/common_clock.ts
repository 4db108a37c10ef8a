/** Puts the lines of several logs on one clock. */
import type { LogRecord } from "../../record/record.ts";

const DAY_MS = 86_400_000;
/** A stamp with no date, near the start of a line. */
const TIME_OF_DAY = /^.{0,40}?(?<![\d:])([01]?\d|2[0-3]):([0-5]\d):([0-5]\d)(?:[.,:](\d+))?/;

/** Milliseconds since 1970. A time without an offset is local. */
function wallMillis(time: string): number {
  return Date.parse(time) + (Number(/\.\d{3}(\d+)/.exec(time)?.[1].replace(/^/, ".")) || 0);
}

function millisOfDay(text: string): number | undefined {
  const match = TIME_OF_DAY.exec(text);
  if (match === null) return undefined;
  return 1000 * (3600 * +match[1] + 60 * +match[2] + Number(`${match[3]}.${match[4] ?? 0}`));
}

/** What a log's first timed line says of when it began. */
export interface Start {
  readonly name: string;
  readonly line: LogRecord | undefined;
}

/**
 * For each log, the moment at which its `t` is 0. One that has only times of day is put on the nearest day, and one that
 * only counts seconds begins with the earliest of the others.
 */
export function origins(starts: readonly Start[], warn?: (message: string) => void): number[] {
  const dated = starts.map(({ line }) => line?.time).find((time) => time !== undefined);
  const anchorOfDay = starts.map(({ line }) => line && millisOfDay(dated?.slice(11) ?? line.text))
    .find((millis) => millis !== undefined) ?? 0;
  const anchor = dated === undefined ? 0 : wallMillis(dated);
  const known = starts.map(({ line }): number | undefined => {
    if (line?.time !== undefined) return wallMillis(line.time);
    const ahead = (line && millisOfDay(line.text)) ?? NaN;
    if (Number.isNaN(ahead)) return undefined;
    return anchor + (ahead - anchorOfDay + 1.5 * DAY_MS) % DAY_MS - DAY_MS / 2;
  });
  const earliest = known.reduce<number>((least, millis) => Math.min(least, millis ?? Infinity), Infinity);
  return starts.map(({ name, line }, at) => {
    if (known[at] === undefined && starts.length > 1) {
      warn?.(
        `${name} has no ${
          line ? "time of day, so it is merged as if it began with the others" : "times, so it comes first"
        }`,
      );
    }
    if (line === undefined) return -Infinity;
    return (known[at] ?? (earliest === Infinity ? 0 : earliest)) - 1000 * (line.t ?? 0);
  });
}

/** Follows one log, and says when each line came. A line without a time goes with the one before it. */
export class CommonClock {
  #origin: number;
  #now: number;

  constructor(origin: number, first: LogRecord | undefined) {
    this.#origin = origin;
    this.#now = origin + 1000 * (first?.t ?? 0);
  }

  place({ time, t }: LogRecord): number {
    const wall = time === undefined ? NaN : wallMillis(time);
    if (!Number.isNaN(wall)) {
      this.#now = wall;
      if (t !== undefined) this.#origin = wall - 1000 * t;
    } else if (t !== undefined && this.#origin !== -Infinity) this.#now = this.#origin + 1000 * t;
    return this.#now;
  }
}
