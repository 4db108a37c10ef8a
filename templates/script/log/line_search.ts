import { Signal } from "../signal.ts";
import { inSlices } from "../slices.ts";
import type { Chunk } from "./chunk.ts";
import type { Filter } from "./filter.ts";
import { lengthened } from "./lengthened.ts";
import type { Log } from "./page_log.ts";
import type { Query, Stretch } from "./query.ts";
import { StoppableScan } from "./stoppable_scan.ts";

const CHUNKS_FOR_A_JOB = 32;

/** The search for one query. */
interface Pass {
  readonly query: Query;
  readonly thread: StoppableScan | undefined;
  matches: Uint8Array;
  /** The rows before this one have been searched. */
  end: number;
  isBusy: boolean;
}

/** Finds the rows that match a query. It starts where the reader is, so the first match comes at once. */
export class Search {
  /** What is to be marked in the lines has changed. */
  readonly marked = new Signal();
  /** The count, or `isOnly`, has changed. */
  readonly changed = new Signal();
  isRunning = false;
  /** Whether the last query took too long, and was given up. */
  wasStopped = false;
  /** Whether only matching rows are shown. */
  isOnly = false;
  readonly #log: Log;
  readonly #filter: Filter;
  #pass: Pass | undefined;

  constructor(log: Log, filter: Filter) {
    this.#log = log;
    this.#filter = filter;
    log.grew.listen(() => this.#catchUp());
  }

  get query(): Query | undefined {
    return this.#pass?.query;
  }

  /** Calls `onFirst` with the first match from row `from` on, going round, that the legend lets through. */
  async run(query: Query | undefined, from: number, onFirst: (row: number) => void): Promise<void> {
    const { chunks, size } = this.#log;
    const pass = this.#begin(query);
    let first: number | undefined;
    if (pass !== undefined && size > 0) {
      const start = this.#log.chunkOf(from).index;
      const isDone = await this.#scan(pass, [...chunks.slice(start), ...chunks.slice(0, start)], (row, chunk) => {
        if (first !== undefined || row < from && chunk.index >= start || !this.#filter.allows(row)) return;
        first = row;
        if (!this.isOnly) onFirst(first);
      });
      if (!isDone) return;
      pass.end = size;
      if (pass.thread !== undefined) this.marked.emit();
    }
    this.isRunning = false;
    this.showOnly(this.isOnly);
    const late = first === undefined || this.isOnly ? this.next(from - 1, 1) : undefined;
    if (late !== undefined) onFirst(late);
    await this.#catchUp();
  }

  showOnly(isOnly: boolean): void {
    this.isOnly = isOnly;
    if (!this.isRunning) this.#filter.limitTo(isOnly ? this.#pass : undefined);
    this.changed.emit();
  }

  /** What to mark in `text`, which is a row's line or a cell of it. */
  marks(row: number, text: string): Stretch[] {
    const pass = this.#pass;
    if (pass?.thread === undefined) return pass?.query.stretches(text) ?? [];
    // Here the regex cannot be stopped, so it runs only on a line that it has come through in the thread.
    if (row >= pass.end || pass.matches[row] === 0) return [];
    const line = this.#log.record(row).text;
    const at = line.indexOf(text);
    return (at < 0 ? [] : pass.query.stretches(line))
      .map(({ start, end }) => ({ start: Math.max(0, start - at), end: Math.min(text.length, end - at) }))
      .filter(({ start, end }) => start < end);
  }

  /** The match after or before `row`, going round. */
  next(row: number, step: 1 | -1): number | undefined {
    const matches = this.#pass?.matches ?? [];
    const size = matches.length;
    for (let tried = 0; tried < size; tried++) {
      row += step;
      if (row >= size) row = 0;
      else if (row < 0) row = size - 1;
      if (matches[row] === 1 && this.#filter.allows(row)) return row;
    }
    return undefined;
  }

  /** How many matches the legend lets through, and which of them `row` is, from 1. */
  tally(row: number | undefined): { readonly count: number; readonly place: number | undefined } {
    let count = 0;
    let place: number | undefined;
    for (let at = 0, matches = this.#pass?.matches ?? []; at < matches.length; at++) {
      if (matches[at] === 0 || !this.#filter.allows(at)) continue;
      count++;
      if (at === row) place = count;
    }
    return { count, place };
  }

  #begin(query: Query | undefined): Pass | undefined {
    this.#pass?.thread?.stop();
    const thread = query?.mayRunAway ? new StoppableScan(query.text) : undefined;
    this.#pass = query && { query, thread, matches: new Uint8Array(this.#log.size), end: 0, isBusy: false };
    this.isRunning = query !== undefined;
    this.wasStopped = false;
    this.marked.emit();
    this.changed.emit();
    return this.#pass;
  }

  /** Searches the rows that a live log has gained. */
  async #catchUp(): Promise<void> {
    const pass = this.#pass;
    if (pass === undefined || this.isRunning || pass.isBusy) return;
    pass.isBusy = true;
    while (pass.end < this.#log.size) {
      const [from, size] = [pass.end, this.#log.size];
      if (!await this.#scan(pass, this.#log.chunksFrom(from))) return;
      pass.end = size;
      if (this.isOnly || pass.thread !== undefined) this.#filter.extend(from);
      this.changed.emit();
    }
    pass.isBusy = false;
  }

  /** False if another query came meanwhile, or this one had to be stopped. */
  async #scan(pass: Pass, chunks: readonly Chunk[], onMatch?: (row: number, chunk: Chunk) => void): Promise<boolean> {
    const isWanted = (): boolean => this.#pass === pass;
    const found = (chunk: Chunk, line: number): void => {
      const row = this.#log.headOf(chunk.start + line);
      if (row >= pass.matches.length) pass.matches = lengthened(pass.matches, this.#log.size);
      pass.matches[row] = 1;
      onMatch?.(row, chunk);
    };
    pass.matches = lengthened(pass.matches, this.#log.size);
    if (pass.thread === undefined) {
      const scan = (chunk: Chunk): void => pass.query.scan(chunk.text(), (line) => found(chunk, line));
      return await inSlices(chunks, scan, isWanted) && isWanted();
    }
    for (let at = 0; at < chunks.length; at += CHUNKS_FOR_A_JOB) {
      const job = chunks.slice(at, at + CHUNKS_FOR_A_JOB);
      const lines = await pass.thread.scan(job.map((chunk) => chunk.text()));
      if (!isWanted()) return false;
      if (lines === undefined) return this.#giveUp();
      job.forEach((chunk, place) => lines[place].forEach((line) => found(chunk, line)));
    }
    return true;
  }

  #giveUp(): false {
    this.#begin(undefined);
    this.wasStopped = true;
    this.showOnly(this.isOnly);
    return false;
  }
}
