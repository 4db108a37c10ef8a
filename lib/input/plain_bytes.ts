import type { ByteSource } from "../base/streams/byte_source.ts";
import { narrow } from "./lines/wide_text.ts";
import { unpack } from "./unpack/unpack.ts";

/** The bytes of a file of settings, however it was saved: without packing, and not in UTF-16. */
export async function* plainBytes(source: ByteSource): AsyncGenerator<Uint8Array> {
  for await (const file of unpack(source)) yield* (await narrow(file.chunks, undefined)).chunks;
}
