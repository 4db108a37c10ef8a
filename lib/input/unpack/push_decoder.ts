/** A library's decoder that is handed bytes, and calls back with what they hold. */
interface PushDecoder {
  push(bytes: Uint8Array, isLast: boolean): void;
}

/**
 * Makes a stream of such a decoder. A few packed bytes can stand for very many, so they are fed in steps of
 * `stepBytes`, which keeps memory flat. A damaged stream gives what it holds, then fails.
 */
export async function* decodeInSteps<Output>(
  chunks: AsyncIterable<Uint8Array>,
  stepBytes: number,
  open: (give: (output: Output) => void) => PushDecoder,
): AsyncGenerator<Output> {
  const ready: Output[] = [];
  const decoder = open((output) => ready.push(output));
  try {
    for await (const chunk of chunks) {
      for (let at = 0; at < chunk.length; at += stepBytes) {
        decoder.push(chunk.subarray(at, at + stepBytes), false);
        if (ready.length > 0) yield* ready.splice(0);
      }
    }
    decoder.push(new Uint8Array(), true);
  } catch (error) {
    yield* ready;
    throw error;
  }
  yield* ready;
}
