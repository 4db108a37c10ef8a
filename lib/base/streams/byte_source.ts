import { systemError } from "../errors/user_error.ts";
import { whenReady } from "./sink.ts";

/** One input of a command. */
export interface ByteSource {
  /** The path as the user gave it, or `-` for standard input. */
  readonly name: string;
  /** The size of a regular file that was named. */
  readonly size?: number;
  /** Reads it once more, from its start. Only what is all there already has this; anything else may be live. */
  readonly reread?: () => AsyncIterable<Uint8Array>;
  /** Whether it was found in a folder or an archive. */
  readonly isMember?: boolean;
  /** The reader may keep a chunk. */
  readonly chunks: AsyncIterable<Uint8Array>;
}

/** Large enough to make a read cheap, small enough for its records to stay in the processor's cache. */
export const CHUNK_BYTES = 1 << 16;

const MOST_READ_BYTES = 8 * CHUNK_BYTES;

/** How a source is named in a message. */
export function describeSource(name: string): string {
  return name === "-" ? "standard input" : name;
}

/** A source that fails when it is read, and not before. */
export function failedSource({ name, isMember }: Pick<ByteSource, "name" | "isMember">, error: unknown): ByteSource {
  const chunks = { [Symbol.asyncIterator]: () => ({ next: (): Promise<never> => Promise.reject(error) }) };
  return { name, isMember, chunks, reread: () => chunks };
}

/**
 * Reads until the end, or until `stop`. The next read runs while the caller works on a chunk. Each wakes another
 * thread, which is slow, so a source that fills its reads gets larger ones.
 */
export async function* readChunks(
  reader: { read(buffer: Uint8Array): Promise<number | null> },
  name: string,
  stop?: AbortSignal,
): AsyncGenerator<Uint8Array> {
  let buffer = new Uint8Array(CHUNK_BYTES);
  let giveUp = (): void => {};
  const onStop = (): void => giveUp();
  const read = (): Promise<number | null | Error> =>
    new Promise((resolve) => {
      giveUp = () => resolve(null);
      if (stop?.aborted) giveUp();
      else whenReady(() => reader.read(buffer)).then(resolve, resolve);
    });
  stop?.addEventListener("abort", onStop);
  try {
    for (let next = read();;) {
      const count = await next;
      if (count instanceof Error) throw systemError(`cannot read ${describeSource(name)}`, count);
      if (count === null) return;
      const isFull = count === buffer.length;
      const bytes = isFull ? buffer : buffer.slice(0, count);
      if (isFull) buffer = new Uint8Array(Math.min(2 * count, MOST_READ_BYTES));
      next = read();
      for (let at = 0; at < count; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
    }
  } finally {
    stop?.removeEventListener("abort", onStop);
  }
}
