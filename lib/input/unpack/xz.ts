import xz from "xz-decompress";
import { UnreadablePacking } from "./unreadable_packing.ts";

const [Y, Z] = [0x59, 0x5a];
/** How the library reports a sound header that asks for a filter or a check which it lacks. */
const OPTIONS_ERROR = /code [26]$/;

/** Cuts after each "YZ", with which a stream ends, so that the decoder takes nothing of a stream that follows. */
async function* cutAtFooters(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    let start = 0;
    for (let at = chunk.indexOf(Z); at >= 0; at = chunk.indexOf(Z, at + 1)) {
      if (at === 0 || chunk[at - 1] === Y) yield chunk.subarray(start, start = at + 1);
    }
    if (start < chunk.length) yield chunk.subarray(start);
  }
}

/** The library lets one stream run at a time, on which a merge or an xz inside an xz would wait for ever. */
function giveNextStreamItsOwnDecoder(): void {
  Object.assign(xz.XzReadableStream, {
    _moduleInstance: undefined,
    _moduleInstancePromise: undefined,
    _contextMutex: { acquire(): void {}, release(): void {} },
  });
}

async function* decodeStream(first: Uint8Array, rest: AsyncIterator<Uint8Array>): AsyncGenerator<Uint8Array> {
  const packed = new ReadableStream<Uint8Array>({
    start: (controller) => controller.enqueue(first),
    async pull(controller): Promise<void> {
      const next = await rest.next();
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
  }, { highWaterMark: 0 });
  giveNextStreamItsOwnDecoder();
  const reader = new xz.XzReadableStream(packed).getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } catch (error) {
    if (!(error instanceof Error && OPTIONS_ERROR.test(error.message))) throw error;
    throw new UnreadablePacking("uses an xz filter or check that l2h lacks");
  }
}

/** Decompresses one or more xz streams, which zeros may part. */
export async function* unxz(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const pieces = cutAtFooters(chunks);
  for await (const piece of pieces) {
    const start = piece.findIndex((byte) => byte !== 0);
    if (start >= 0) yield* decodeStream(piece.subarray(start), pieces);
  }
}
