import { type ByteSource, readChunks } from "../../base/streams/byte_source.ts";

/** Reads by position, which leaves the descriptor where it is for the real reading. */
function rereadStdin(stop: AbortSignal): AsyncIterable<Uint8Array> {
  const { readSync } = process.getBuiltinModule("node:fs");
  let position = 0;
  function read(buffer: Uint8Array): Promise<number | null> {
    const count = readSync(0, buffer, 0, buffer.length, position);
    position += count;
    return Promise.resolve(count || null);
  }
  return readChunks({ read }, "-", stop);
}

/** Standard input as a source. `isFile` says that it is a regular file, as after `< boot.log`. */
export function stdinSource(isFile: boolean, stop: AbortSignal): ByteSource {
  return { name: "-", chunks: readChunks(Deno.stdin, "-", stop), reread: isFile ? () => rereadStdin(stop) : undefined };
}
