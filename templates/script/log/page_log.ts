import { messageOf } from "../../../lib/analyse/lines/message.ts";
import { SLOTS } from "../../../lib/record/page/row_code.ts";
import { type Level, LEVELS, type LogRecord } from "../../../lib/record/record.ts";
import { RunJoiner } from "../../../lib/record/run_joiner.ts";
import { firstWhere } from "../first_where.ts";
import { Signal } from "../signal.ts";
import { Chunk } from "./chunk.ts";
import { correctBefore } from "./corrections.ts";
import { lengthened } from "./lengthened.ts";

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
const EXCERPT_CHARACTERS = 300;
const MOST_BLANK_ROWS = 20;

/** Leads to a group by the values of `GROUP_SLOTS`. Joining them into a key for each row would delay the first view. */
interface GroupTree {
  readonly branches: Map<unknown, GroupTree>;
  id?: number;
}

/** The log in the document, with a few numbers for each row. All else is decoded when it is needed. */
export class Log {
  /** Rows were added or corrected, from this one on; or the log was finished. */
  readonly grew = new Signal<number>();
  readonly root: HTMLElement;
  readonly chunks: Chunk[] = [];
  size = 0;
  isFinished = false;
  /** Each row's line number, counted through joined runs; 0 for a spacer. */
  numbers: Float64Array = new Float64Array();
  /** Each row's seconds since the log began, or NaN. */
  times: Float64Array = new Float64Array();
  readonly groups: Group[] = [];
  /** Each row's place in `groups`. */
  groupOf: Uint32Array = new Uint32Array();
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
  readonly #foldsBlocks: boolean;
  readonly #joiner = new RunJoiner();
  /** The block whose further rows are folded. */
  #entry: unknown;
  #carriedTimes: Float64Array = new Float64Array();

  constructor(root: HTMLElement, foldsBlocks: boolean) {
    this.root = root;
    this.#foldsBlocks = foldsBlocks;
    this.readOn();
  }

  /** Takes in the lines that were added to the document since the last call. */
  readOn(): void {
    const { chunks, size: from } = this;
    const last = chunks.at(-1);
    last?.read();
    if (last !== undefined) this.#cache.delete(last);
    let size = last?.end ?? 0;
    const empty: Element[] = [];
    for (let at = last ? last.source.nextElementSibling : this.root.firstElementChild; at; at = at.nextElementSibling) {
      if (at.localName === "footer") this.isFinished = true;
      if (at.localName !== "pre") continue;
      const chunk = new Chunk(at as HTMLElement, chunks.length, size);
      if (chunk.end > size) chunks.push(chunk);
      else empty.push(at);
      size = chunk.end;
    }
    for (const source of empty) source.remove();
    this.size = size;
    this.numbers = lengthened(this.numbers, size);
    this.times = lengthened(this.times, size);
    this.groupOf = lengthened(this.groupOf, size);
    this.grew.emit(this.#index(from).reduce((first, row) => Math.min(first, this.#correctBefore(row)), from));
  }

  /** The chunks that hold this row and all after it. */
  chunksFrom(row: number): Chunk[] {
    return row < this.size ? this.chunks.slice(this.chunkOf(row).index) : [];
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

  /** What the first of these rows with any words says, without its stamps. */
  excerpt(rows: number | Rows): string {
    const { first, last } = typeof rows === "number" ? { first: rows, last: rows } : rows;
    let words = "";
    for (let row = first; words === "" && row <= Math.min(last, first + MOST_BLANK_ROWS); row++) {
      words = messageOf(this.record(row));
    }
    return words.slice(0, EXCERPT_CHARACTERS);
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
    if (row >= this.#carriedTimes.length) {
      const from = this.#carriedTimes.length;
      const carried = this.#carriedTimes = lengthened(this.#carriedTimes, this.size);
      for (let at = from; at < this.size; at++) {
        carried[at] = Number.isNaN(this.times[at]) ? carried[at - 1] : this.times[at];
      }
    }
    return this.#carriedTimes[row];
  }

  /** Gives the first row that has changed. */
  #correctBefore(carrier: number): number {
    const corrected = correctBefore(this.chunks, this.chunkOf(carrier).index, carrier);
    for (const [row, record] of corrected) {
      const group = this.group(row);
      group.count--;
      this.groupOf[row] = this.#groupId(SLOTS.map((name) => record[name]), group.isFolded);
      this.group(row).count++;
    }
    this.#cache.clear();
    return corrected[0]?.[0] ?? carrier;
  }

  /** Gives the rows that correct others. */
  #index(from: number): number[] {
    const carriers: number[] = [];
    const [joiner, foldsBlocks] = [this.#joiner, this.#foldsBlocks];
    const { numbers, times, groupOf, elapsed, wall: walls } = this;
    let id = 0;
    let isProblem = false;
    for (const chunk of this.chunksFrom(from)) {
      const first = Math.max(from, chunk.start);
      chunk.scan((cursor, row) => {
        if (row < first) return;
        const { slots, t, wall } = cursor;
        const isFolded = this.#entry !== undefined && slots[BLOCK] === this.#entry && !cursor.hasFields;
        if (foldsBlocks && !isFolded) this.#entry = cursor.hasFields ? slots[BLOCK] : undefined;
        if (cursor.changed || row === first || foldsBlocks) {
          id = this.#groupId(slots, isFolded);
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
        if (cursor.settles) carriers.push(row);
      });
    }
    return carriers;
  }

  #groupId(slots: readonly unknown[], isFolded: boolean): number {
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
