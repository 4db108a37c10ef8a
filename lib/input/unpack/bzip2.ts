// @ts-types="./seek_bzip.d.ts"
import Bunzip from "seek-bzip";
import { concat } from "../../base/bytes/concat.ts";

/** More than a packed block can take. The decoder cannot wait for bytes, so this much is read ahead of it. */
const MOST_BLOCK_BYTES = 1_200_000;
const CHUNK_BYTES = 1 << 16;

class PackedBytes {
  readonly #chunks: AsyncIterator<Uint8Array>;
  #bytes: Uint8Array = new Uint8Array();
  #at = 0;

  constructor(chunks: AsyncIterator<Uint8Array>) {
    this.#chunks = chunks;
  }

  /** Reads ahead by a block, and says whether anything but padding is left. */
  async fill(): Promise<boolean> {
    const parts = [this.#bytes.subarray(this.#at)];
    for (let length = parts[0].length; length < MOST_BLOCK_BYTES; length += parts.at(-1)!.length) {
      const next = await this.#chunks.next();
      if (next.done) break;
      parts.push(next.value);
    }
    [this.#bytes, this.#at] = [parts.length === 1 ? parts[0] : concat(parts), 0];
    return this.#bytes.some((byte) => byte !== 0);
  }

  readByte(): number {
    if (this.#at === this.#bytes.length) throw new Error("cut off");
    return this.#bytes[this.#at++];
  }

  read(buffer: Uint8Array, at: number, length: number): number {
    for (let i = 0; i < length; i++) buffer[at + i] = this.readByte();
    return length;
  }
}

class Block {
  readonly #full: Uint8Array[] = [];
  readonly #chunk = new Uint8Array(CHUNK_BYTES);
  #length = 0;

  writeByte(byte: number): void {
    this.#chunk[this.#length++] = byte;
    if (this.#length === CHUNK_BYTES) this.#endChunk();
  }

  take(): Uint8Array[] {
    this.#endChunk();
    return this.#full.splice(0);
  }

  #endChunk(): void {
    this.#full.push(this.#chunk.slice(0, this.#length));
    this.#length = 0;
  }
}

/** Decompresses one or more bzip2 streams. */
export async function* bunzip2(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const iterator = chunks[Symbol.asyncIterator]();
  const [packed, block] = [new PackedBytes(iterator), new Block()];
  try {
    while (await packed.fill()) {
      const decoder = new Bunzip(packed, block);
      while (decoder._init_block()) {
        decoder._read_bunzip();
        yield* block.take();
        await packed.fill();
      }
      if (decoder.reader.read(32) >>> 0 !== decoder.streamCRC) throw new Error("wrong checksum");
    }
  } finally {
    await iterator.return?.();
  }
}
