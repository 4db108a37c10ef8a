/** Lets other threads do the work that depends on no earlier line. No result depends on who did it. */

/** A function from plain data to plain data. Typed arrays in its result are handed over, so it must not keep them. */
export interface Job<Input, Output> {
  /** By this a worker finds it, in cli/pool_thread.ts. */
  readonly name: string;
  work(input: Input): Output | Promise<Output>;
}

export interface Pool {
  /** So many jobs of one stream keep all threads busy. */
  readonly depth: number;
  /** Whether a worker would soon get to one more long job. */
  readonly hasRoom: boolean;
  /** Tells of so many characters to come. Workers start once there are enough. */
  expect(size: number): void;
  /** Whether a piece of this many characters is worth sharing, and a worker has room for it. It counts as expected. */
  wants(size: number): boolean;
  /** Does the job on a worker that has room, and otherwise here. */
  run<Input, Output>(job: Job<Input, Output>, input: Input): Output | Promise<Output>;
}

/**
 * A result that may be still to come. It holds no closure: V8 makes one that is assigned to a property in the old heap,
 * and every batch would then live until a full collection.
 */
export class Slot<Result> {
  readonly settled: Promise<void> | undefined;
  isSettled: boolean;
  #result: Result | undefined;
  #failure: { readonly error: unknown } | undefined;

  constructor(work: Result | Promise<Result>) {
    this.isSettled = !(work instanceof Promise);
    if (work instanceof Promise) {
      this.settled = work.then((result) => this.#settle(result), (error) => this.#settle(undefined, { error }));
    } else this.#result = work;
  }

  take(): Result {
    if (this.#failure !== undefined) throw this.#failure.error;
    return this.#result!;
  }

  #settle(result: Result | undefined, failure?: { readonly error: unknown }): void {
    [this.isSettled, this.#result, this.#failure] = [true, result, failure];
  }
}

/**
 * Each item with the result of `start` for it, in order. Up to `depth` are under way, and none that is done waits for
 * more input. If the source fails, the items before the failure still come out.
 */
export async function* inOrder<Item, Result>(
  source: AsyncIterable<Item>,
  depth: number,
  start: (item: Item) => Result | Promise<Result>,
): AsyncGenerator<readonly [Item, Result]> {
  const iterator = source[Symbol.asyncIterator]();
  const queue: (readonly [Item, Slot<Result>])[] = [];
  let reading: Slot<IteratorResult<Item>> | undefined;
  let end: { readonly error?: unknown } | undefined;
  try {
    while (end === undefined || queue.length > 0) {
      const first = queue.at(0)?.[1];
      if (end === undefined && queue.length < depth) reading ??= new Slot(iterator.next());
      // New work is begun before a result is given out, so that the workers have some while the caller is busy.
      if (reading?.isSettled) {
        const read = reading;
        reading = undefined;
        try {
          const next = read.take();
          if (next.done) end = {};
          else queue.push([next.value, new Slot(start(next.value))]);
        } catch (error) {
          end = { error };
        }
      } else if (first?.isSettled) {
        yield [queue.shift()![0], first.take()];
      } else {
        await (first && reading ? Promise.race([first.settled, reading.settled]) : (first ?? reading)!.settled);
      }
    }
    if ("error" in end) throw end.error;
  } finally {
    // A read that is under way may never end.
    const closed = iterator.return?.().catch(() => {});
    if (reading === undefined) await closed;
  }
}
