import { SLOTS } from "../../../lib/record/page/row_code.ts";
import type { RowCursor } from "../../../lib/record/page/row_cursor.ts";
import { type Level, LEVELS, type LogRecord } from "../../../lib/record/record.ts";
import { RunJoiner } from "../../../lib/record/run_joiner.ts";
import { firstWhere } from "../first_where.ts";
import { Chunk } from "./chunk.ts";

/** What the legend toggles by. */
export const FACETS = ["level", "class", "tag", "src"] as const;
export type Facet = typeof FACETS[number];

/** The rows that agree in every facet. A facet that they lack is `""`. */
export interface Group extends Readonly<Record<Facet, string>> {
  readonly kind: string;
  /** Its rows go on with an entry of a table, whose first row shows them. */
  readonly isFolded: boolean;
  count: number;
}

/** The rows from `first` to `last`, both included. */
export interface Rows {
  readonly first: number;
  readonly last: number;
}

const [RUN, SRC, KIND, LEVEL, CLASS, TAG, BLOCK] = (["run", "src", "kind", "level", "class", "tag", "block"] as const)
  .map((name) => SLOTS.indexOf(name));
const GROUP_SLOTS = [KIND, LEVEL, CLASS, TAG, SRC];
const CACHED_CHUNKS = 64;

/** Leads to a group by the values of `GROUP_SLOTS`. Joining them into a key for each row would delay the first view. */
interface GroupTree {
  readonly branches: Map<unknown, GroupTree>;
  id?: number;
}

/** The log in the document, with a few numbers for each row. All else is decoded when it is needed. */
export class Log {
  readonly root: HTMLElement;
  readonly chunks: Chunk[] = [];
  readonly size: number;
  readonly isFinished: boolean;
  /** Each row's line number, counted through joined runs; 0 for a spacer. */
  readonly numbers: Float64Array;
  /** Each row's seconds since the log began, or NaN. */
  readonly times: Float64Array;
  readonly groups: Group[] = [];
  /** Each row's place in `groups`. */
  readonly groupOf: Uint32Array;
  /** The rows that begin a warning or worse, in order. */
  readonly problems: number[] = [];
  readonly markers: number[] = [];
  highestNumber = 0;
  /** The range of `times`, and of the wall clock in microseconds. Where there is none, `least` is the greater. */
  readonly elapsed = { least: Infinity, most: -Infinity };
  readonly wall = { least: Infinity, most: -Infinity };
  /** For rows that are not folded, and for those that are. */
  readonly #groupTrees: readonly GroupTree[] = [{ branches: new Map() }, { branches: new Map() }];
  readonly #cache = new Map<Chunk, readonly LogRecord[]>();

  #carriedTimes: Float64Array | undefined;

  constructor(root: HTMLElement, foldsBlocks: boolean) {
    this.root = root;
    this.isFinished = root.querySelector(":scope > #end") !== null;
    let size = 0;
    for (const source of root.querySelectorAll<HTMLElement>(":scope > pre")) {
      const chunk = new Chunk(source, this.chunks.length, size);
      if (chunk.end > size) this.chunks.push(chunk);
      else source.remove();
      size = chunk.end;
    }
    this.size = size;
    this.numbers = new Float64Array(size);
    this.times = new Float64Array(size);
    this.groupOf = new Uint32Array(size);
    this.#index(foldsBlocks);
  }

  get hasTimes(): boolean {
    return this.elapsed.least <= this.elapsed.most;
  }

  chunkOf(row: number): Chunk {
    return this.chunks[firstWhere(this.chunks.length - 1, (at) => this.chunks[at].end > row)];
  }

  group(row: number): Group {
    return this.groups[this.groupOf[row]];
  }

  /** The row that shows this one: itself, unless it is folded. */
  headOf(row: number): number {
    while (this.group(row).isFolded) row--;
    return row;
  }

  /** These rows, widened to whole entries. */
  unfolded({ first, last }: Rows): Rows {
    while (last + 1 < this.size && this.group(last + 1).isFolded) last++;
    return { first: this.headOf(first), last };
  }

  record(row: number): LogRecord {
    const chunk = this.chunkOf(row);
    let records = this.#cache.get(chunk);
    if (records === undefined) {
      if (this.#cache.size >= CACHED_CHUNKS) this.#cache.clear();
      this.#cache.set(chunk, records = chunk.records());
    }
    return records[row - chunk.start];
  }

  /** The text of each of these rows. */
  texts({ first, last }: Rows): string[] {
    return this.chunks.slice(this.chunkOf(first).index, this.chunkOf(last).index + 1)
      .flatMap((chunk) => chunk.lines().slice(Math.max(0, first - chunk.start), last + 1 - chunk.start));
  }

  /** The lowest and the highest line number of these rows. */
  numbersOf({ first, last }: Rows): [number, number] {
    const range = { least: Infinity, most: 0 };
    for (let row = first; row <= last; row++) if (this.numbers[row] > 0) widen(range, this.numbers[row]);
    return [Math.min(range.least, range.most), range.most];
  }

  /** The rows for `120`, `120-135` or `L120-L135`. */
  rowsNamed(name: string): Rows | undefined {
    const [, from, to = from] = /^L?(\d+)(?:-L?(\d+))?$/i.exec(name) ?? [];
    if (from === undefined || this.size === 0) return undefined;
    const rows = [this.#rowOf(Number(from)), this.#rowOf(Number(to))];
    return { first: Math.min(...rows), last: Math.max(...rows) };
  }

  /** The row of a line number. Where a filter has dropped that line, the nearest. */
  #rowOf(number: number): number {
    let best = 0;
    for (let row = 0; row < this.size && this.numbers[best] !== number; row++) {
      if (Math.abs(this.numbers[row] - number) < Math.abs(this.numbers[best] - number)) best = row;
    }
    return best;
  }

  /** The time of a row, or of the last one before it that has a time; NaN if none has. */
  timeAt(row: number): number {
    if (row < 0) return NaN;
    if (!Number.isNaN(this.times[row])) return this.times[row];
    if (this.#carriedTimes === undefined) {
      const carried = this.#carriedTimes = this.times.slice();
      for (let at = 1; at < carried.length; at++) if (Number.isNaN(carried[at])) carried[at] = carried[at - 1];
    }
    return this.#carriedTimes[row];
  }

  #index(foldsBlocks: boolean): void {
    const joiner = new RunJoiner();
    const { numbers, times, groupOf, elapsed, wall: walls } = this;
    let id = 0;
    let isProblem = false;
    let entry: unknown;
    for (const chunk of this.chunks) {
      chunk.scan((cursor, row) => {
        const { slots, t, wall } = cursor;
        const isFolded = entry !== undefined && slots[BLOCK] === entry && !cursor.hasFields;
        if (foldsBlocks && !isFolded) entry = cursor.hasFields ? slots[BLOCK] : undefined;
        if (cursor.changed || row === chunk.start || foldsBlocks) {
          id = this.#groupId(cursor, isFolded);
          isProblem = slots[LEVEL] !== undefined && LEVELS.indexOf(slots[LEVEL] as Level) <= LEVELS.indexOf("warn");
        }
        const group = this.groups[groupOf[row] = id];
        group.count++;
        times[row] = NaN;
        if (group.kind === "spacer") return;
        const number = numbers[row] = joiner.number(slots[RUN] as string | undefined, cursor.n);
        if (number > this.highestNumber) this.highestNumber = number;
        if (t !== undefined) widen(elapsed, times[row] = joiner.elapsed(t, wall));
        if (wall !== undefined) widen(walls, wall);
        if (isProblem && (slots[BLOCK] ?? cursor.n) === cursor.n) this.problems.push(row);
        if (group.kind === "marker") this.markers.push(row);
      });
    }
  }

  #groupId({ slots }: RowCursor, isFolded: boolean): number {
    let node = this.#groupTrees[Number(isFolded)];
    for (const slot of GROUP_SLOTS) {
      const { branches } = node;
      node = branches.get(slots[slot]) ?? branches.set(slots[slot], { branches: new Map() }).get(slots[slot])!;
    }
    if (node.id === undefined) {
      const [kind, level, label, tag, src] = GROUP_SLOTS.map((slot) => String(slots[slot] ?? ""));
      node.id = this.groups.length;
      // A logger gives its tag as the class too, and one toggle is enough.
      this.groups.push({ kind, isFolded, level, class: label === tag ? kind : label || kind, tag, src, count: 0 });
    }
    return node.id;
  }
}

function widen(range: { least: number; most: number }, value: number): void {
  if (value < range.least) range.least = value;
  if (value > range.most) range.most = value;
}
