import { Gunzip } from "fflate";
import { UserError } from "../../base/errors/user_error.ts";

/** Deflate expands up to a thousandfold, so it is fed in small steps to keep memory flat. */
const STEP_BYTES = 4096;
const CHUNK_BYTES = 1 << 16;

/** Inflates one or more gzip members. A damaged stream gives what it holds, then fails. */
export async function* gunzip(chunks: AsyncIterable<Uint8Array>, name: string): AsyncGenerator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const inflater = new Gunzip((data: Uint8Array) => {
    for (let at = 0; at < data.length; at += CHUNK_BYTES) ready.push(data.slice(at, at + CHUNK_BYTES));
  });
  function* inflate(piece: Uint8Array, isLast: boolean): Generator<Uint8Array> {
    try {
      inflater.push(piece, isLast);
    } catch {
      yield* ready.splice(0);
      throw new UserError(`${name}: the gzip data is cut off or damaged`, "The lines before the damage were read.");
    }
    yield* ready.splice(0);
  }
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += STEP_BYTES) yield* inflate(chunk.subarray(at, at + STEP_BYTES), false);
  }
  yield* inflate(new Uint8Array(), true);
}
