/** The part of seek-bzip that decodes a block at a time. Its `decode` would need the whole file in memory. */
export default class Bunzip {
  constructor(
    input: { read(buffer: Uint8Array, at: number, length: number): number; readByte(): number },
    output: { writeByte(byte: number): void },
  );
  readonly reader: { read(bits: number): number };
  readonly streamCRC: number;
  /** Reads a block, or says that the stream has no more. */
  _init_block(): boolean;
  /** Writes the block, and checks it. */
  _read_bunzip(): void;
}
