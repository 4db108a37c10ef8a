import { toBase64 } from "../../base/bytes/base64.ts";
import { isUtf8 } from "../../base/bytes/decode.ts";
import { type Batch, type LogRecord, recordWith } from "../../record/record.ts";
import type { Timeline } from "./capture_clock.ts";
import type { Stamper } from "./line_stamper.ts";

/** A longer frame goes on in the next record. */
const LONGEST_FRAME_BYTES = 4096;

const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });

/** Like `01 03 ff`. */
export function hexText(bytes: Iterable<number>): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join(" ");
}

/** Makes a record of each frame of a binary protocol, with its bytes in hex as the text. Its caller ends the frames. */
export class FrameStamper implements Stamper {
  readonly #timeline: Timeline;
  readonly #src: string | undefined;
  #bytes: number[] = [];
  #startedAt = 0;
  /** The number that a partial has taken. */
  #n = 0;

  constructor(timeline: Timeline, src: string | undefined) {
    this.#timeline = timeline;
    this.#src = src;
  }

  get isOpen(): boolean {
    return this.#bytes.length > 0;
  }

  get openBytes(): number {
    return this.#bytes.length;
  }

  push(bytes: Uint8Array, at: number): Batch {
    const frames: Batch = [];
    this.#timeline.begin(at);
    for (const byte of bytes) {
      if (!this.isOpen) this.#startedAt = at;
      if (this.#bytes.push(byte) === LONGEST_FRAME_BYTES) frames.push(...this.end());
    }
    return frames;
  }

  peek(): string {
    return hexText(this.#bytes);
  }

  partial(): LogRecord {
    const record = this.#record({ kind: "partial" });
    this.#n = record.n;
    return record;
  }

  end(): Batch {
    if (!this.isOpen) return [];
    const bytes = Uint8Array.from(this.#bytes);
    const frame = this.#record({
      eol: "",
      ...isUtf8(bytes) ? { raw: utf8.decode(bytes) } : { raw64: toBase64(bytes) },
    });
    [this.#bytes, this.#n] = [[], 0];
    return [frame];
  }

  #record(keys: Partial<LogRecord>): LogRecord {
    return this.#timeline.place(
      recordWith({ n: this.#n, text: this.peek(), src: this.#src, ...keys }),
      this.#startedAt,
    );
  }
}
