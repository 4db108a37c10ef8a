import { createReadStream } from "node:fs";
import { systemError } from "../../base/errors/user_error.ts";

/** The bytes of a file, by calls that Node and Deno both have. */
export async function* fileChunks(path: string | URL): AsyncGenerator<Uint8Array> {
  try {
    yield* createReadStream(path);
  } catch (error) {
    throw systemError(`cannot read ${path}`, error);
  }
}
