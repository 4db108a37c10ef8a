import type { ByteSource } from "../../base/streams/byte_source.ts";
import { asOwnRun } from "../../input/reader.ts";
import type { Batch, Batches } from "../../record/record.ts";
import { settlePartials } from "../../record/settle_partials.ts";
import type { LineFilter } from "./line_filter.ts";
import { type Extent, type Pick, select } from "./select.ts";

/** A match must say which file it is from, even if it is a capture's and has its run already. */
async function* namedAfter(name: string, batches: Batches): AsyncGenerator<Batch> {
  for await (const batch of asOwnRun(batches, name)) {
    for (const record of batch) if (record.kind !== "meta") record.src ??= name;
    yield batch;
  }
}

/** One search of some files. As in grep, each file has its own count, limit and context. */
export class Search {
  /** How many lines have matched so far. */
  matches = 0;
  readonly #sources: readonly ByteSource[];
  readonly #read: (source: ByteSource) => Batches;
  readonly #filter: LineFilter;
  readonly #extent: Extent;

  constructor(
    sources: readonly ByteSource[],
    read: (source: ByteSource) => Batches,
    filter: LineFilter,
    extent: Extent,
  ) {
    this.#sources = sources;
    this.#read = read;
    this.#filter = filter;
    this.#extent = extent;
  }

  /** The matches of all files, with their context. */
  async *picks(): AsyncGenerator<Pick[]> {
    for (const source of this.#sources) yield* this.#picksOf(source);
  }

  /** The number of matches in each file. */
  async *counts(): AsyncGenerator<[name: string, count: number]> {
    for (const source of this.#sources) {
      const before = this.matches;
      for await (const _ of this.#picksOf(source));
      yield [source.name, this.matches - before];
    }
  }

  async *#picksOf(source: ByteSource): AsyncGenerator<Pick[]> {
    const batches = this.#read(source);
    const lines = settlePartials(this.#sources.length > 1 ? namedAfter(source.name, batches) : batches);
    this.#filter.beginFile();
    for await (const picks of select(lines, (record) => this.#filter.matches(record), this.#extent)) {
      for (const pick of picks) if (pick.isMatch) this.matches++;
      yield picks;
    }
  }
}
