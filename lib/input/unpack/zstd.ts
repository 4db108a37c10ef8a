import { Decompress } from "fzstd";
import { decodeInSteps } from "./push_decoder.ts";

/** Four bytes can stand for a block of 128 KiB. */
const STEP_BYTES = 512;

/** Decompresses one or more zstd frames. */
export function unzstd(chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  return decodeInSteps<Uint8Array>(chunks, STEP_BYTES, (give) => new Decompress(give));
}
