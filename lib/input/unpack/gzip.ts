import { Gunzip } from "fflate";
import { decodeInSteps } from "./push_decoder.ts";

/** Deflate expands up to a thousandfold. */
export const DEFLATE_STEP_BYTES = 4096;

/** Inflates one or more gzip members. */
export function gunzip(chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  return decodeInSteps<Uint8Array>(chunks, DEFLATE_STEP_BYTES, (give) => new Gunzip(give));
}
