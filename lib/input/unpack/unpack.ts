/** Undoes what was done to a whole file, so that the rest of the reader sees bytes in which ASCII is ASCII. */
import { UserError } from "../../base/errors/user_error.ts";
import { encodingName } from "../../base/bytes/decode.ts";
import { type Lookahead, lookAhead } from "../../base/bytes/lookahead.ts";

const GZIP = [0x1f, 0x8b, 0x08];
const OTHER_ARCHIVES: readonly (readonly [magic: readonly number[], unpacker: string])[] = [
  [[0xfd, 0x37, 0x7a, 0x58, 0x5a, 0x00], "xzcat"],
  [[0x28, 0xb5, 0x2f, 0xfd], "zstdcat"],
  [[0x50, 0x4b, 0x03, 0x04], "unzip -p"],
];
const SAMPLE_BYTES = 256;

function startsWith(head: Uint8Array, magic: readonly number[]): boolean {
  return magic.every((byte, at) => head[at] === byte);
}

/** Whether a stream that begins with `head` is gzip. */
export function isGzip(head: Uint8Array): boolean {
  return startsWith(head, GZIP);
}

/** Text shows at its first bytes that it is text. Only a start that could be a mark needs a longer look. */
function isEnough(head: Uint8Array): boolean {
  if (head.length < 2) return head[0] === 0x0a;
  const mayBePacked = head[0] === 0x1f || head[0] >= 0xfd || head[0] === 0 || head[1] === 0;
  return !mayBePacked || head.length >= SAMPLE_BYTES || head.includes(0x0a) && head.length >= 4;
}

/** Line noise can look like a byte-order mark, and NULs are common at power-on, so the zero bytes must fit too. */
function utf16Order(head: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  const zeros = [0, 0];
  const sample = head.subarray(0, SAMPLE_BYTES & ~1);
  sample.forEach((byte, at) => zeros[at & 1] += byte === 0 ? 1 : 0);
  const units = sample.length >> 1;
  for (const [order, high, mark] of [["utf-16le", 1, [0xff, 0xfe]], ["utf-16be", 0, [0xfe, 0xff]]] as const) {
    const isMarked = startsWith(head, mark);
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

/** A stream without gzip or UTF-16, and the encoding that is still to be applied to its lines. */
export async function unpack(
  source: AsyncIterable<Uint8Array>,
  name: string,
  encoding: string | undefined,
): Promise<Lookahead & { readonly encoding?: string }> {
  let input = await lookAhead(source, isEnough);
  if (isGzip(input.head)) {
    const { gunzip } = await import("./gunzip.ts");
    input = await lookAhead(gunzip(input.chunks, name), isEnough);
  }
  const unpacker = OTHER_ARCHIVES.find(([magic]) => startsWith(input.head, magic))?.[1];
  if (unpacker) throw new UserError(`${name} is packed with something other than gzip`, `Pipe it in with ${unpacker}.`);

  const named = encoding === undefined ? undefined : encodingName(encoding);
  const wide = named === undefined || named.startsWith("utf-16") ? utf16Order(input.head) ?? named : undefined;
  return wide === undefined ? { ...input, encoding } : await lookAhead(toUtf8(input.chunks, wide), () => true);
}
