/** The items of `source`, with one `undefined` in each pause that lasts `milliseconds` after an item, if `isWanted`. */
export async function* withSilences<Item>(
  source: AsyncIterable<Item>,
  milliseconds: number,
  isWanted: () => boolean = () => true,
): AsyncGenerator<Item | undefined> {
  const iterator = source[Symbol.asyncIterator]();
  try {
    for (let next = await iterator.next(); !next.done;) {
      yield next.value;
      const coming = iterator.next();
      if (!isWanted()) {
        next = await coming;
        continue;
      }
      // The first `setTimeout` loads Node's timers, which would add a third to the start-up.
      const silence = new Promise<undefined>((resolve) => {
        AbortSignal.timeout(milliseconds).addEventListener("abort", () => resolve(undefined));
      });
      const first = await Promise.race([coming, silence]);
      if (first === undefined) yield undefined;
      next = await coming;
    }
  } finally {
    // Not awaited: a read that is under way may never end.
    iterator.return?.().catch(() => {});
  }
}
