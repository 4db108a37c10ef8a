import type { Batch } from "../record/record.ts";

/** However few the records, no more text than this is held. */
const MOST_CHARACTERS = 1 << 21;

/** Where the last `most` records before `end` begin, or fewer if they are very long. */
export function reachBack(records: Batch, end: number, most: number): number {
  let at = end;
  for (let size = 0; at > 0 && at > end - most && size < MOST_CHARACTERS;) {
    const { text, raw, raw64 } = records[--at];
    size += (raw ?? raw64 ?? text).length;
  }
  return at;
}

/** Holds the latest records of a stream back. */
export class Delay {
  readonly #most: number;
  #held: Batch = [];

  constructor(most: number) {
    this.#most = most;
  }

  /** Takes a batch, and gives all that is now held. */
  push(batch: Batch): Batch {
    return this.#held = this.#held.length === 0 ? batch : this.#held.concat(batch);
  }

  /** Lets go of all but the latest. */
  release(): Batch {
    const all = this.#held;
    const kept = reachBack(all, all.length, this.#most);
    this.#held = all.slice(kept);
    return all.slice(0, kept);
  }

  end(): Batch {
    return this.#held.splice(0);
  }
}
