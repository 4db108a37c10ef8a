import type { ByteSource } from "../../base/streams/byte_source.ts";
import { heldSource } from "../../base/streams/held_source.ts";
import { unpack } from "./unpack.ts";

/** A member up to this size is kept in memory. For a larger one the archive is read again. */
const MOST_HELD_BYTES = 1 << 20;

async function* memberAt(index: number, archive: ByteSource): AsyncGenerator<Uint8Array> {
  let at = 0;
  for await (const file of unpack(archive)) if (at++ === index) return yield* file.chunks;
}

/** The files of `unpack`, such that all can be read at once. Only an archive from a pipe is held in memory whole. */
export async function sideBySideFiles(source: ByteSource, warn?: (message: string) => void): Promise<ByteSource[]> {
  const { name, reread } = source;
  const files: ByteSource[] = [];
  for await (const file of unpack(source, warn)) {
    if (file.name === name && files.length === 0) return [file];
    const index = files.length;
    const instead = reread && ((): AsyncIterable<Uint8Array> => memberAt(index, { name, chunks: reread() }));
    files.push(await heldSource(file, instead && { mostBytes: MOST_HELD_BYTES, instead }));
  }
  return files;
}
