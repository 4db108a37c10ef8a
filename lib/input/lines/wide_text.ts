/** Turns UTF-16 into UTF-8, so that the rest of the reader sees bytes in which ASCII is ASCII. */
import { encodingName } from "../../base/bytes/decode.ts";
import { lookAhead } from "../../base/bytes/lookahead.ts";

const SAMPLE_BYTES = 256;

/** Text shows at its first bytes that it is text. Only a start that could be a mark needs a longer look. */
function isEnough(head: Uint8Array): boolean {
  if (head.length < 2) return head[0] === 0x0a;
  const mayBeWide = head[0] >= 0xfe || head[0] === 0 || head[1] === 0;
  return !mayBeWide || head.length >= SAMPLE_BYTES || head.includes(0x0a) && head.length >= 4;
}

/** Line noise can look like a byte-order mark, and NULs are common at power-on, so the zero bytes must fit too. */
function utf16Order(head: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  const zeros = [0, 0];
  const sample = head.subarray(0, SAMPLE_BYTES & ~1);
  sample.forEach((byte, at) => zeros[at & 1] += byte === 0 ? 1 : 0);
  const units = sample.length >> 1;
  for (const [order, high, mark] of [["utf-16le", 1, [0xff, 0xfe]], ["utf-16be", 0, [0xfe, 0xff]]] as const) {
    const isMarked = head[0] === mark[0] && head[1] === mark[1];
    if (isMarked && (head.length === 2 || zeros[high] > 2 * zeros[1 - high] && zeros[high] * 16 >= units)) return order;
    if (units >= 4 && zeros[high] >= 0.9 * units && zeros[1 - high] === 0) return order;
  }
  return undefined;
}

async function* toUtf8(chunks: AsyncIterable<Uint8Array>, encoding: string): AsyncGenerator<Uint8Array> {
  const decoder = new TextDecoder(encoding);
  const encoder = new TextEncoder();
  for await (const chunk of chunks) yield encoder.encode(decoder.decode(chunk, { stream: true }));
  yield encoder.encode(decoder.decode());
}

/** A stream that is not UTF-16, and the encoding that is still to be applied to its lines. */
export async function narrow(
  source: AsyncIterable<Uint8Array>,
  encoding: string | undefined,
): Promise<{ readonly chunks: AsyncIterable<Uint8Array>; readonly encoding?: string }> {
  const { head, chunks } = await lookAhead(source, isEnough);
  const named = encoding === undefined ? undefined : encodingName(encoding);
  const wide = named === undefined || named.startsWith("utf-16") ? utf16Order(head) ?? named : undefined;
  return wide === undefined ? { chunks, encoding } : { chunks: toUtf8(chunks, wide) };
}
