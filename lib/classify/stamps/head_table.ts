/** The heads of a batch's lines as numbers, so that one thread can read them and hand them to another. */
import type { LineHead } from "./find_stamp.ts";
import { Flag, Integer, Real } from "./head_layout.ts";
import type { ClockKind } from "./stamp.ts";

/** A row for each line in both arrays. A string stands as its place in `words`. */
export interface HeadTable {
  readonly integers: Int32Array;
  readonly reals: Float64Array;
  readonly words: (string | undefined)[];
}

/** In the order of `Word`. */
export const FIRST_WORDS: readonly (string | undefined)[] = [undefined, "kernel", "syslog", "iso", "uptime", "wall"];

/** Whether the table has the line's head. If so, no other line has landed on it. */
export function hasHead({ integers }: HeadTable, line: number): boolean {
  return (integers[line * Integer.Count + Integer.Flags] & Flag.IsKnown) !== 0;
}

/** Fills a table, a line at a time. */
export class HeadTableWriter {
  readonly table: HeadTable;
  readonly #places = new Map<string, number>();

  /** It begins with a copy of what is `known`. */
  constructor(lines: number, known?: HeadTable) {
    this.table = {
      integers: known?.integers.slice() ?? new Int32Array(lines * Integer.Count),
      reals: known?.reals.slice() ?? new Float64Array(lines * Real.Count),
      words: known?.words ?? [...FIRST_WORDS],
    };
  }

  put(line: number, head: LineHead): void {
    const { integers, reals } = this.table;
    const { stamp } = head;
    const at = line * Integer.Count;
    const real = line * Real.Count;
    integers[at + Integer.Flags] = Flag.IsKnown | (head.hasStamp ? Flag.HasStamp : 0) |
      (head.isKernel ? Flag.IsKernel : 0) |
      (stamp.isUnset ? Flag.IsUnset : 0) | (stamp.isCoarse ? Flag.IsCoarse : 0);
    integers[at + Integer.BodyStart] = head.bodyStart;
    integers[at + Integer.MessageStart] = head.messageStart;
    this.#putWord(at + Integer.Priority, head.priority);
    this.#putWord(at + Integer.Host, head.host);
    this.#putWord(at + Integer.Process, head.process);
    this.#putWord(at + Integer.Pid, head.pid);
    reals[real + Real.Uptime] = head.uptime;
    reals[real + Real.AppUptime] = head.appUptime;
    if (!head.hasStamp) return;
    this.#putWord(at + Integer.Format, stamp.format);
    this.#putWord(at + Integer.Clock, stamp.clock);
    integers[at + Integer.Start] = stamp.start;
    integers[at + Integer.End] = stamp.end;
    integers[at + Integer.Date] = stamp.year << 9 | stamp.month << 5 | stamp.day;
    reals[real + Real.Micros] = stamp.micros;
    reals[real + Real.Offset] = stamp.offset ?? NaN;
    reals[real + Real.Lap] = stamp.lap ?? NaN;
  }

  #putWord(at: number, word: string | undefined): void {
    const { integers, words } = this.table;
    if (word === undefined) return void (integers[at] = 0);
    // Most are those of the line before.
    const above = at < Integer.Count ? 0 : integers[at - Integer.Count];
    let place = words[above] === word ? above : this.#places.get(word);
    if (place === undefined) this.#places.set(word, place = words.push(word) - 1);
    integers[at] = place;
  }
}

/** Makes `head` what it would be after reading that line. */
export function takeHead({ integers, reals, words }: HeadTable, line: number, head: LineHead): void {
  const { stamp } = head;
  const at = line * Integer.Count;
  const real = line * Real.Count;
  const flags = integers[at + Integer.Flags];
  head.hasStamp = (flags & Flag.HasStamp) !== 0;
  head.isKernel = (flags & Flag.IsKernel) !== 0;
  head.bodyStart = integers[at + Integer.BodyStart];
  head.messageStart = integers[at + Integer.MessageStart];
  head.priority = words[integers[at + Integer.Priority]];
  head.host = words[integers[at + Integer.Host]];
  head.process = words[integers[at + Integer.Process]];
  head.pid = words[integers[at + Integer.Pid]];
  head.uptime = reals[real + Real.Uptime];
  head.appUptime = reals[real + Real.AppUptime];
  if (!head.hasStamp) return;
  stamp.reset(
    words[integers[at + Integer.Format]]!,
    words[integers[at + Integer.Clock]] as ClockKind,
    integers[at + Integer.Start],
    integers[at + Integer.End],
    reals[real + Real.Micros],
  );
  const date = integers[at + Integer.Date];
  stamp.year = date >> 9;
  stamp.month = date >> 5 & 15;
  stamp.day = date & 31;
  if (!Number.isNaN(reals[real + Real.Offset])) stamp.offset = reals[real + Real.Offset];
  if (!Number.isNaN(reals[real + Real.Lap])) stamp.lap = reals[real + Real.Lap];
  stamp.isUnset = (flags & Flag.IsUnset) !== 0;
  stamp.isCoarse = (flags & Flag.IsCoarse) !== 0;
}
