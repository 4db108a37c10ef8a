/** The items of several streams, in the order in which they come. */
export async function* interleave<Item>(streams: readonly AsyncIterable<Item>[]): AsyncGenerator<Item> {
  // A queue, since `Promise.race` would leak a reaction on every quiet stream for each item of a busy one.
  const arrived: { readonly iterator: AsyncIterator<Item>; readonly result: Promise<IteratorResult<Item>> }[] = [];
  let wake = (): void => {};
  const ask = (iterator: AsyncIterator<Item>): void => {
    const result = iterator.next();
    const arrive = (): void => {
      arrived.push({ iterator, result });
      wake();
    };
    result.then(arrive, arrive);
  };
  for (const stream of streams) ask(stream[Symbol.asyncIterator]());
  for (let open = streams.length; open > 0;) {
    if (arrived.length === 0) await new Promise<void>((resolve) => wake = resolve);
    const { iterator, result } = arrived.shift()!;
    const next = await result;
    if (next.done) {
      open--;
    } else {
      yield next.value;
      ask(iterator);
    }
  }
}
