import { Signal } from "../signal.ts";
import { inSlices } from "../slices.ts";
import type { Filter } from "./filter.ts";
import type { Log } from "./page_log.ts";
import type { Query } from "./query.ts";

/** Finds the rows that match a query. It starts where the reader is, so the first match comes at once. */
export class Search {
  /** There is a new query. */
  readonly began = new Signal();
  /** The count, or `isOnly`, has changed. */
  readonly changed = new Signal();
  query: Query | undefined;
  isRunning = false;
  /** Whether only matching rows are shown. */
  isOnly = false;
  readonly #log: Log;
  readonly #filter: Filter;
  #matches = new Uint8Array();

  constructor(log: Log, filter: Filter) {
    this.#log = log;
    this.#filter = filter;
  }

  /** Calls `onFirst` with the first match from row `from` on, going round, that the legend lets through. */
  async run(query: Query | undefined, from: number, onFirst: (row: number) => void): Promise<void> {
    const { chunks, size } = this.#log;
    const matches = this.#matches = new Uint8Array(query === undefined ? 0 : size);
    this.query = query;
    this.isRunning = query !== undefined;
    this.began.emit();
    this.changed.emit();
    let first: number | undefined;
    if (query !== undefined && size > 0) {
      const start = this.#log.chunkOf(from).index;
      const isDone = await inSlices([...chunks.slice(start), ...chunks.slice(0, start)], (chunk) => {
        const hadFirst = first !== undefined;
        query.scan(chunk.text(), (line) => {
          const row = this.#log.headOf(chunk.start + line);
          matches[row] = 1;
          if (first === undefined && (row >= from || chunk.index < start) && this.#filter.allows(row)) first = row;
        });
        if (!hadFirst && first !== undefined && !this.isOnly) onFirst(first);
      }, () => this.query === query);
      if (!isDone) return;
    }
    this.isRunning = false;
    this.showOnly(this.isOnly);
    const late = first === undefined || this.isOnly ? this.next(from - 1, 1) : undefined;
    if (late !== undefined) onFirst(late);
  }

  showOnly(isOnly: boolean): void {
    this.isOnly = isOnly;
    if (!this.isRunning) this.#filter.limitTo(isOnly && this.query !== undefined ? this.#matches : undefined);
    this.changed.emit();
  }

  isMatch(row: number): boolean {
    return this.#matches[row] === 1;
  }

  /** The match after or before `row`, going round. */
  next(row: number, step: 1 | -1): number | undefined {
    const size = this.#matches.length;
    for (let tried = 0; tried < size; tried++) {
      row += step;
      if (row >= size) row = 0;
      else if (row < 0) row = size - 1;
      if (this.#matches[row] === 1 && this.#filter.allows(row)) return row;
    }
    return undefined;
  }

  /** How many matches the legend lets through, and which of them `row` is, from 1. */
  tally(row: number | undefined): { readonly count: number; readonly place: number | undefined } {
    let count = 0;
    let place: number | undefined;
    for (let at = 0, matches = this.#matches; at < matches.length; at++) {
      if (matches[at] === 0 || !this.#filter.allows(at)) continue;
      count++;
      if (at === row) place = count;
    }
    return { count, place };
  }
}
