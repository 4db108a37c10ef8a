import { readStamp, stampSpan } from "../../../lib/classify/stamps/find_stamp.ts";
import { Stamp } from "../../../lib/classify/stamps/stamp.ts";
import { offsetOf, parseTime, tslogStamp } from "../../../lib/base/time/wall_time.ts";
import type { LogRecord } from "../../../lib/record/record.ts";
import { Signal } from "../signal.ts";
import type { Log } from "./page_log.ts";
import type { Stretch } from "./query.ts";

export type TimeMode = "elapsed" | "delta" | "clock";

const DAY_MICROS = 86400e6;
/** From this many seconds on, hours and minutes are easier to read. */
const LEAST_FOR_HOURS = 1000;
const LEAST_GAP_SECONDS = 0.5;
/** A gap stands out only if few others do: one row in this many, or else `MANY_GAPS`. */
const ROWS_FOR_A_GAP = 100;
const MANY_GAPS = 12;

/** Fitting the column reads every row, so a live log has it done only each time that it has grown by this factor. */
const REFIT_GROWTH = 1.02;

const stamp = new Stamp();

/** The line's own stamp, if the time column says the same. A device's stamp in a capture is another clock, and stays. */
export function repeatedStamp({ text, time, t, kind }: LogRecord): Stretch | undefined {
  const span = (time ?? t) === undefined || kind === "spacer" ? undefined : stampSpan(text);
  if (span === undefined || time === undefined) return span;
  readStamp(text, stamp);
  const local = parseTime(time) + (offsetOf(time) ?? 0) * 60e6;
  const isSame = (stamp.clock === "wall" || stamp.clock === "day") && (local - stamp.micros) % DAY_MICROS === 0;
  return isSame ? span : undefined;
}

/** What the column beside the line numbers shows. */
export class TimeColumn {
  readonly changed = new Signal();
  /** The modes that this log has times for. */
  modes: readonly TimeMode[] = [];
  mode: TimeMode | undefined;
  /** The row from which elapsed time counts. */
  zero: number | undefined;
  /** A pause of this many seconds stands out. */
  longGap = LEAST_GAP_SECONDS;
  readonly #log: Log;
  #digits = 3;
  #showsDate = false;
  #zeroTime = 0;
  #fittedRows = 0;

  constructor(log: Log) {
    this.#log = log;
    this.#fit();
    log.grew.listen(() => (log.isFinished || log.size > REFIT_GROWTH * this.#fittedRows) && this.#fit());
  }

  /** The width of the column, in characters. */
  get width(): number {
    const { elapsed, wall } = this.#log;
    if (this.mode === undefined) return 0;
    if (this.mode !== "clock") return this.#seconds(Math.max(elapsed.most, elapsed.most - elapsed.least)).length + 1;
    return wall.least > wall.most ? 13 : (this.#showsDate ? 14 : 8) + (this.#digits && 4);
  }

  setMode(mode: TimeMode): void {
    this.mode = mode;
    this.changed.emit();
  }

  /** Counts from a row, or from the start again if that row is zero already. False if it has no time. */
  toggleZero(row: number | undefined): boolean {
    const isBack = row === undefined || row === this.zero;
    const time = isBack ? 0 : this.#log.timeAt(row);
    if (Number.isNaN(time) || !this.#log.hasTimes) return false;
    [this.zero, this.#zeroTime] = [isBack ? undefined : row, time];
    this.setMode("elapsed");
    return true;
  }

  /** The seconds since the line before; NaN if either has no time. */
  gapBefore(row: number): number {
    const time = this.#log.times[row];
    return Number.isNaN(time) ? NaN : time - this.#log.timeAt(row - 1);
  }

  text(row: number, record: LogRecord): string {
    if (this.mode === "clock") return this.#clock(record);
    const time = this.#log.times[row];
    if (Number.isNaN(time)) return row === this.zero ? this.#seconds(0) : "";
    if (this.mode === "elapsed") return this.#seconds(time - this.#zeroTime);
    const gap = this.gapBefore(row) || 0;
    return (gap < 0 ? "" : "+") + this.#seconds(gap);
  }

  #fit(): void {
    const log = this.#log;
    const look = (): string => `${this.modes} ${this.#showsDate} ${this.#digits} ${this.longGap}`;
    const before = look();
    const hasWall = log.wall.least <= log.wall.most;
    this.modes = log.hasTimes ? ["elapsed", "delta", "clock"] : hasWall ? ["clock"] : [];
    this.mode ??= this.modes[0];
    this.#showsDate = log.wall.most - log.wall.least > DAY_MICROS / 2;
    const isWhole = log.hasTimes && log.wall.least % 1e6 === 0 && !log.times.some((time) => time % 1 > 0);
    this.#digits = isWhole && log.elapsed.most >= LEAST_FOR_HOURS ? 0 : 3;
    // With stamps in whole seconds, a step of one may be no pause at all.
    this.longGap = longGap(log.times, isWhole ? 2 : LEAST_GAP_SECONDS);
    this.#fittedRows = log.size;
    if (look() !== before) this.changed.emit();
  }

  #clock(record: LogRecord): string {
    if (record.time !== undefined) {
      return tslogStamp(record.time).slice(this.#showsDate ? 5 : 11, this.#digits ? 23 : 19);
    }
    // Without a date, the line's own stamp is the best clock there is.
    const own = repeatedStamp(record);
    return own === undefined ? "" : /\d[\d:.,]*/.exec(record.text.slice(own.start, own.end))?.[0] ?? "";
  }

  /** `33.712`; in a long log, `1:02:03.712`. */
  #seconds(seconds: number): string {
    const size = Number(Math.abs(seconds).toFixed(this.#digits));
    const sign = seconds < 0 && size > 0 ? "-" : "";
    if (size < LEAST_FOR_HOURS && (this.#digits > 0 || this.mode === "delta")) return sign + size.toFixed(this.#digits);
    const minutes = String(Math.floor(size / 60) % 60).padStart(2, "0");
    const rest = (size % 60).toFixed(this.#digits).padStart(this.#digits ? 6 : 2, "0");
    return `${sign}${Math.floor(size / 3600)}:${minutes}:${rest}`;
  }
}

function longGap(times: Float64Array, least: number): number {
  const gaps: number[] = [];
  for (let row = 0, before = NaN; row < times.length; row++) {
    if (times[row] - before >= least) gaps.push(times[row] - before);
    if (!Number.isNaN(times[row])) before = times[row];
  }
  const firstLeftOut = Float64Array.from(gaps).sort().at(-Math.max(MANY_GAPS, times.length / ROWS_FOR_A_GAP | 0) - 1);
  return firstLeftOut === undefined ? least : firstLeftOut * 1.01;
}
