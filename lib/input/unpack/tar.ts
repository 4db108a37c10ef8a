import { createTarDecoder } from "modern-tar";
import type { Entries } from "./packing.ts";

/** Feeds the decoder, which drops all that it holds when it fails. So it hears of the end only once it is drained. */
class Feeder {
  readonly done: Promise<void>;
  readonly #writer: WritableStreamDefaultWriter<Uint8Array>;
  #end: (() => Promise<void>) | undefined;
  #onFed = (): void => {};

  constructor(chunks: AsyncIterable<Uint8Array>, decoder: WritableStream<Uint8Array>) {
    this.#writer = decoder.getWriter();
    this.done = this.#feed(chunks);
  }

  /** What a stream of the decoder gives. */
  async *read<Item>(stream: ReadableStream<Item>): AsyncGenerator<Item> {
    const reader = stream.getReader();
    for (;;) {
      let timer: ReturnType<typeof setTimeout> | undefined;
      // The decoder waits for nothing but bytes, so a read that outlasts a timer is starved.
      this.#onFed = () => timer = setTimeout(() => this.#end!().catch(() => {}));
      if (this.#end !== undefined) this.#onFed();
      const next = await reader.read().finally(() => {
        this.#onFed = () => {};
        clearTimeout(timer);
      });
      if (next.done) return;
      yield next.value;
    }
  }

  /** Lets a write that waits for room give up. */
  stop(): void {
    this.#writer.abort().catch(() => {});
  }

  async #feed(chunks: AsyncIterable<Uint8Array>): Promise<void> {
    try {
      for await (const chunk of chunks) await this.#writer.write(chunk);
      this.#end = () => this.#writer.close();
    } catch (error) {
      this.#end = () => this.#writer.abort(error);
    }
    this.#onFed();
  }
}

/** The regular files of a tar. */
export async function* untar(chunks: AsyncIterable<Uint8Array>): Entries {
  const decoder = createTarDecoder({ strict: true });
  const feeder = new Feeder(chunks, decoder.writable);
  try {
    for await (const { header, body } of feeder.read(decoder.readable)) {
      if (header.type === "file") yield header.name;
      for await (const chunk of feeder.read(body)) if (header.type === "file") yield chunk;
    }
  } finally {
    feeder.stop();
    await feeder.done;
  }
}
