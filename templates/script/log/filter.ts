import { Signal } from "../signal.ts";
import { lengthened } from "./lengthened.ts";
import { type Facet, FACETS, type Log, type Rows } from "./page_log.ts";

/** A value of a facet, whose rows can be hidden. */
export type Toggle = readonly [facet: Facet, value: string];

/** Says with a 1 which rows match. */
interface Limit {
  readonly matches: Uint8Array;
}

/** Which rows are shown. */
export class Filter {
  readonly changed = new Signal();
  /** Only the rows from this one on have changed, as when the log grows. */
  readonly extended = new Signal<number>();
  /** 1 for each row that is shown. */
  shown: Uint8Array = new Uint8Array();
  /** How many rows each chunk shows. */
  chunkCounts: Uint32Array = new Uint32Array();
  count = 0;
  readonly #log: Log;
  readonly #off = new Map<Facet, Set<string>>(FACETS.map((facet) => [facet, new Set()]));
  #groupIsOn = new Uint8Array();
  #limit: Limit | undefined;

  constructor(log: Log) {
    this.#log = log;
    log.grew.listen((from) => this.extend(from));
    this.#apply();
  }

  get toggledOff(): Toggle[] {
    return [...this.#off].flatMap(([facet, values]) => [...values].map((value): Toggle => [facet, value]));
  }

  isOn(facet: Facet, value: string): boolean {
    return !this.#off.get(facet)!.has(value);
  }

  /** Whether the legend lets a row through, whatever the search says. */
  allows(row: number): boolean {
    return this.#groupIsOn[this.#log.groupOf[row]] === 1;
  }

  toggle(facet: Facet, value: string): void {
    const off = this.#off.get(facet)!;
    if (!off.delete(value)) off.add(value);
    this.#apply();
  }

  /** Shows one value of a facet alone, or all again if it is alone already. */
  isolate(facet: Facet, value: string): void {
    const others = new Set(this.#log.groups.map((group) => group[facet]).filter((other) => other !== value));
    const isAlone = this.isOn(facet, value) && this.#off.get(facet)!.size === others.size;
    this.#off.set(facet, isAlone ? new Set() : others);
    this.#apply();
  }

  /** Turns these off, and all others on. */
  hideOnly(toggles: readonly Toggle[]): void {
    if (JSON.stringify(toggles) === JSON.stringify(this.toggledOff)) return;
    for (const off of this.#off.values()) off.clear();
    for (const [facet, value] of toggles) this.#off.get(facet)!.add(value);
    this.#apply();
  }

  /** Shows only the rows that match, or lifts that limit. */
  limitTo(limit: Limit | undefined): void {
    if (limit === this.#limit) return;
    this.#limit = limit;
    this.#apply();
  }

  /** Decides the rows from this one on anew. */
  extend(from: number): void {
    this.#decide(from);
    this.extended.emit(from);
  }

  /** Shows these rows, until the filter next changes. */
  reveal({ first, last }: Rows): void {
    let isChanged = false;
    for (let row = first; row <= last; row++) {
      if (this.shown[row] === 1 || this.#log.group(row).isFolded) continue;
      this.shown[row] = 1;
      isChanged = true;
    }
    if (!isChanged) return;
    this.#count(first);
    this.changed.emit();
  }

  /** The next row that is shown, from `row` on in the direction of `step`. */
  nextShown(row: number, step: 1 | -1): number | undefined {
    if (row < 0) return undefined;
    const found = step === 1 ? this.shown.indexOf(1, row) : this.shown.lastIndexOf(1, row);
    return found < 0 ? undefined : found;
  }

  #apply(): void {
    this.#decide(0);
    this.changed.emit();
  }

  #decide(from: number): void {
    const { groups, groupOf, size } = this.#log;
    const isOn = this.#groupIsOn = Uint8Array.from(
      groups,
      (group) => Number(!group.isFolded && FACETS.every((facet) => this.isOn(facet, group[facet]))),
    );
    const shown = this.shown = lengthened(this.shown, size);
    const matches = this.#limit?.matches;
    for (let row = from; row < size; row++) {
      shown[row] = isOn[groupOf[row]] & (matches === undefined ? 1 : matches[row]);
    }
    this.#count(from);
  }

  #count(from: number): void {
    const shown = this.shown;
    const counts = this.chunkCounts = lengthened(this.chunkCounts, this.#log.chunks.length);
    for (const { index, start, end } of this.#log.chunksFrom(from)) {
      let count = 0;
      for (let row = start; row < end; row++) count += shown[row];
      this.count += count - counts[index];
      counts[index] = count;
    }
  }
}
