import type { ByteSource } from "./byte_source.ts";

/** Reads a source into memory, for later. A failure waits there too. Past `mostBytes` it gives `instead()`. */
export async function heldSource(
  source: ByteSource,
  limit?: { readonly mostBytes: number; readonly instead: () => AsyncIterable<Uint8Array> },
): Promise<ByteSource> {
  const held: Uint8Array[] = [];
  let length = 0;
  let failure: unknown;
  try {
    for await (const chunk of source.chunks) {
      length += chunk.length;
      if (limit !== undefined && length > limit.mostBytes) return { ...source, chunks: limit.instead() };
      held.push(chunk);
    }
  } catch (error) {
    failure = error;
  }
  async function* chunks(): AsyncGenerator<Uint8Array> {
    yield* held.splice(0);
    if (failure !== undefined) throw failure;
  }
  return { ...source, chunks: chunks() };
}
