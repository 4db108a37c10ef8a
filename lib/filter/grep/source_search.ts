import { Failures } from "../../base/errors/failures.ts";
import { withOwnColours } from "../../input/own_styles.ts";
import { namedAfter, type NamedLog } from "../../input/reader.ts";
import { settlePartials } from "../../record/settle_partials.ts";
import type { LineFilter } from "./line_filter.ts";
import { type Extent, type Pick, select } from "./select.ts";

/** What is searched. */
export interface SearchInput {
  readonly logs: AsyncIterable<NamedLog>;
  /** Whether several were named, so that a match must say which it is from. A member of an archive always does. */
  readonly areSeveral: boolean;
  readonly warn?: (message: string) => void;
}

/** One search of some files. As in grep, each file has its own count, limit and context. */
export class Search {
  /** How many lines have matched so far. */
  matches = 0;
  readonly #input: SearchInput;
  readonly #filter: LineFilter;
  readonly #extent: Extent;
  readonly #failures: Failures;

  constructor(input: SearchInput, filter: LineFilter, extent: Extent) {
    this.#input = input;
    this.#filter = filter;
    this.#extent = extent;
    this.#failures = new Failures(input.warn);
  }

  /** The matches of all files, with their context. */
  async *picks(): AsyncGenerator<Pick[]> {
    for await (const log of this.#input.logs) yield* this.#picksOf({ ...log, batches: withOwnColours(log.batches) });
    this.#failures.end();
  }

  /** The number of matches in each file, with its name if that is needed. */
  async *counts(): AsyncGenerator<[name: string | undefined, count: number]> {
    for await (const log of this.#input.logs) {
      const before = this.matches;
      for await (const _ of this.#picksOf(log));
      yield [this.#needsName(log) ? log.name : undefined, this.matches - before];
    }
    this.#failures.end();
  }

  #needsName(log: NamedLog): boolean {
    return this.#input.areSeveral || log.isMember === true;
  }

  async *#picksOf(log: NamedLog): AsyncGenerator<Pick[]> {
    const batches = this.#failures.outlast(log.batches);
    const lines = settlePartials(this.#needsName(log) ? namedAfter(batches, log.name) : batches);
    this.#filter.beginFile();
    for await (const picks of select(lines, (record) => this.#filter.matches(record), this.#extent)) {
      for (const pick of picks) if (pick.isMatch) this.matches++;
      yield picks;
    }
  }
}
