import { Signal } from "../signal.ts";
import { type Facet, FACETS, type Log, type Rows } from "./page_log.ts";

/** Which rows are shown. */
export class Filter {
  readonly changed = new Signal();
  /** 1 for each row that is shown. */
  readonly shown: Uint8Array;
  /** How many rows each chunk shows. */
  readonly chunkCounts: Uint32Array;
  count = 0;
  readonly #log: Log;
  readonly #off = new Map<Facet, Set<string>>(FACETS.map((facet) => [facet, new Set()]));
  #groupIsOn = new Uint8Array();
  #matches: Uint8Array | undefined;

  constructor(log: Log) {
    this.#log = log;
    this.shown = new Uint8Array(log.size);
    this.chunkCounts = new Uint32Array(log.chunks.length);
    this.#apply();
  }

  get hasToggledOff(): boolean {
    return [...this.#off.values()].some((off) => off.size > 0);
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

  toggleAllOn(): void {
    for (const off of this.#off.values()) off.clear();
    this.#apply();
  }

  /** Shows only the rows that have a 1 here, or lifts that limit. */
  limitTo(matches: Uint8Array | undefined): void {
    if (matches === this.#matches) return;
    this.#matches = matches;
    this.#apply();
  }

  /** Shows these rows, until the filter next changes. */
  reveal({ first, last }: Rows): void {
    let isChanged = false;
    for (let row = first; row <= last; row++) {
      if (this.shown[row] === 1 || this.#log.group(row).isFolded) continue;
      this.shown[row] = 1;
      isChanged = true;
    }
    if (isChanged) this.#count();
  }

  /** The next row that is shown, from `row` on in the direction of `step`. */
  nextShown(row: number, step: 1 | -1): number | undefined {
    if (row < 0) return undefined;
    const found = step === 1 ? this.shown.indexOf(1, row) : this.shown.lastIndexOf(1, row);
    return found < 0 ? undefined : found;
  }

  #apply(): void {
    const { groups, groupOf, size } = this.#log;
    const isOn = Uint8Array.from(
      groups,
      (group) => Number(!group.isFolded && FACETS.every((facet) => this.isOn(facet, group[facet]))),
    );
    const [shown, matches] = [this.shown, this.#matches];
    for (let row = 0; row < size; row++) shown[row] = isOn[groupOf[row]] & (matches === undefined ? 1 : matches[row]);
    this.#groupIsOn = isOn;
    this.#count();
  }

  #count(): void {
    const shown = this.shown;
    this.count = 0;
    for (const { index, start, end } of this.#log.chunks) {
      let count = 0;
      for (let row = start; row < end; row++) count += shown[row];
      this.count += this.chunkCounts[index] = count;
    }
    this.changed.emit();
  }
}
