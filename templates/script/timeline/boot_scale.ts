import type { Stall } from "../../../lib/analyse/check/log_check.ts";
import type { Boot } from "../../../lib/analyse/profile/boot_profile.ts";
import { firstWhere } from "../first_where.ts";
import type { Log } from "../log/page_log.ts";

/** The most of a bar that goes to the lines after the prompt. Idle time is not boot time, so they go by lines. */
const MOST_LATER_SHARE = 0.12;
const LEAST_LATER_SHARE = 0.03;
/** So many blank lines between two boots are not worth a stretch of the bar. */
const MOST_BLANK_LINES = 5;

/** The share of a bar that goes to the silence after a stall. It may be hours, and the stages must stay in sight. */
const SILENT_SHARE = { least: 0.12, most: 0.5 } as const;
const LEAST_SILENCE_SECONDS = 0.5;

/** For how many seconds a stalled boot said nothing, until the capture ended or the next line came; else 0. */
function silenceAfter(log: Log, { end, last }: Boot, stall: Stall | undefined): number {
  let next = last.index + 1;
  while (next + 1 < log.size && log.group(next).kind !== "") next++;
  const seconds = next < log.size ? Math.min(stall?.seconds ?? 0, log.times[next] - log.timeAt(end.index)) : 0;
  return seconds >= LEAST_SILENCE_SECONDS ? seconds : 0;
}

/** Where on its bar, from 0 to 1, each row of one boot lies. */
export class BootScale {
  /** Where some stage has no times, going by time would give it no room. */
  readonly isByTime: boolean;
  /** Where the boot ends, and what came after it begins. */
  readonly end: number;
  /** The seconds of silence that follow `end` in place of lines, or 0. */
  readonly silence: number;
  readonly #log: Log;
  readonly #boot: Boot;
  readonly #start: number;
  readonly #seconds: number;

  constructor(log: Log, boot: Boot, stall: Stall | undefined) {
    this.#log = log;
    this.#boot = boot;
    const { first, end, last } = boot;
    let timed = first.index;
    while (timed < end.index && Number.isNaN(log.times[timed])) timed++;
    this.#start = log.times[timed];
    this.#seconds = log.timeAt(end.index) - this.#start;
    this.isByTime = this.#seconds > 0 && !boot.atLeast &&
      boot.stages.every((span) => span.seconds !== null || span.lines < 2);
    const later = (last.index - end.index) / (last.index - first.index + 1);
    const isOnlyBlank = last.index - end.index <= MOST_BLANK_LINES &&
      log.excerpt({ first: end.index + 1, last: last.index }) === "";
    this.silence = isOnlyBlank ? silenceAfter(log, boot, stall) : 0;
    const silent = this.isByTime ? this.silence / (this.silence + this.#seconds) : 0;
    if (this.silence > 0) this.end = 1 - Math.max(SILENT_SHARE.least, Math.min(SILENT_SHARE.most, silent));
    else if (isOnlyBlank) this.end = 1;
    else this.end = 1 - Math.max(LEAST_LATER_SHARE, Math.min(this.isByTime ? MOST_LATER_SHARE : 0.5, later));
  }

  /** Whether a row is this boot's. The boots of several sources lie among each other. */
  holds(row: number): boolean {
    const { first, last, src } = this.#boot;
    const group = this.#log.group(row);
    return row >= first.index &&
      (row <= last.index ? group.src === (src ?? "") || group.src === "" : this.#follows(row));
  }

  positionOf(row: number): number {
    const { first, end, last } = this.#boot;
    if (row > end.index) {
      return Math.min(1, this.end + (1 - this.end) * (row - end.index) / (last.index - end.index || 1));
    }
    const share = this.isByTime
      ? (this.#log.timeAt(row) - this.#start) / this.#seconds || 0
      : (row - first.index) / (end.index - first.index + 1);
    return Math.max(0, Math.min(1, share)) * this.end;
  }

  /** The row that was the latest at a position. */
  rowAt(position: number): number {
    const { first, last } = this.#boot;
    let row = first.index +
      firstWhere(last.index - first.index, (at) => this.positionOf(first.index + at + 1) > position);
    while (row > first.index && !this.holds(row)) row--;
    return row;
  }

  /** A marker or an event after the boot's last line, and before any other line. */
  #follows(row: number): boolean {
    while (row > this.#boot.last.index && this.#log.group(row).kind !== "") row--;
    return row === this.#boot.last.index;
  }
}

/** Places an element along its parent. */
export function place(made: HTMLElement, from: number, to?: number): HTMLElement {
  made.style.left = `${(100 * from).toFixed(3)}%`;
  if (to !== undefined) made.style.width = `${(100 * (to - from)).toFixed(3)}%`;
  return made;
}
