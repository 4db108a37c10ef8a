/** `--merge`: interleaves logs by their times. Each keeps its own order, and one batch of it is in memory. */
import { Failures } from "../../base/errors/failures.ts";
import { describeSource } from "../../base/streams/byte_source.ts";
import type { NamedLog } from "../../input/reader.ts";
import type { Batch, LogRecord } from "../../record/record.ts";
import { CommonClock, origins } from "./common_clock.ts";

/** A log whose first time comes later than this counts as having none at its start. */
const MOST_UNTIMED_LINES = 10_000;
const BATCH_LINES = 1000;

/** The place that the merge has reached in one log. */
class Cursor {
  /** When the next line came. */
  when = 0;
  clock: CommonClock | undefined;
  readonly #batches: AsyncGenerator<Batch>;
  #batch: Batch = [];
  #at = 0;

  constructor(readonly name: string, readonly rank: number, batches: AsyncGenerator<Batch>) {
    this.#batches = batches;
  }

  get isEmpty(): boolean {
    return this.#at === this.#batch.length;
  }

  /** Reads ahead to the first line that has a time. */
  async firstTimed(): Promise<LogRecord | undefined> {
    while (this.#batch.length < MOST_UNTIMED_LINES) {
      const next = await this.#batches.next();
      if (next.done) break;
      this.#batch = this.#batch.concat(next.value);
      const first = next.value.find((record) => (record.time ?? record.t) !== undefined);
      if (first !== undefined) return first;
    }
    return undefined;
  }

  /** Reads on until there is a line, or the log ends. */
  async fill(): Promise<void> {
    while (this.isEmpty) {
      const next = await this.#batches.next();
      if (next.done) return;
      [this.#batch, this.#at] = [next.value, 0];
    }
    this.when = this.clock!.place(this.#batch[this.#at]);
  }

  take(): LogRecord {
    const record = this.#batch[this.#at++];
    if (!this.isEmpty) this.when = this.clock!.place(this.#batch[this.#at]);
    return record;
  }

  isBefore(other: Cursor): boolean {
    return this.when < other.when || this.when === other.when && this.rank < other.rank;
  }

  async close(): Promise<void> {
    await this.#batches.return(undefined);
  }
}

/** Keeps the queue in order, with the earliest last. */
function enqueue(queue: Cursor[], cursor: Cursor): void {
  if (!cursor.isEmpty) queue.splice(queue.findLastIndex((other) => cursor.isBefore(other)) + 1, 0, cursor);
}

/** The lines of all logs, which must be classified, by time. Lines of one moment come in the order of their logs. */
export async function* mergeLogs(logs: readonly NamedLog[], warn?: (message: string) => void): AsyncGenerator<Batch> {
  const failures = new Failures(warn);
  const cursors = logs.map(({ name, batches }, at) => new Cursor(describeSource(name), at, failures.outlast(batches)));
  try {
    const starts = [];
    for (const cursor of cursors) {
      const line = await cursor.firstTimed();
      if (!cursor.isEmpty) starts.push({ cursor, name: cursor.name, line });
    }
    const queue: Cursor[] = [];
    for (const [at, origin] of origins(starts, warn).entries()) {
      const { cursor, line } = starts[at];
      cursor.clock = new CommonClock(origin, line);
      await cursor.fill();
      enqueue(queue, cursor);
    }
    let merged: Batch = [];
    for (let cursor; (cursor = queue.pop()) !== undefined; enqueue(queue, cursor)) {
      merged.push(cursor.take());
      if (!cursor.isEmpty && merged.length < BATCH_LINES) continue;
      yield merged;
      merged = [];
      if (cursor.isEmpty) await cursor.fill();
    }
  } finally {
    for (const cursor of cursors) await cursor.close();
  }
  failures.end();
}
