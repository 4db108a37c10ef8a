import { systemError } from "../errors/user_error.ts";

/** Where output goes. */
export interface Sink {
  /**
   * Starts to write `data`, and resolves when the write before it is done, so that work and writing overlap.
   * Bytes must stay unchanged until the next call resolves.
   */
  write(data: string | Uint8Array): Promise<void>;
  /** Resolves when all is written. */
  flush(): Promise<void>;
}

/** Thrown when nobody reads the output any more, as after `| head -1`. It ends a command quietly. */
export class ClosedPipe extends Error {}

const encoder = new TextEncoder();

/** Retries a read or write on a descriptor that another process has made non-blocking. */
export async function whenReady<Result>(attempt: () => Promise<Result>): Promise<Result> {
  for (let pause = 1;; pause = Math.min(2 * pause, 32)) {
    try {
      return await attempt();
    } catch (error) {
      if (!["EAGAIN", "EINTR"].includes((error as { code?: string }).code ?? "")) throw error;
    }
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}

/** A sink over a file or standard stream. */
export class WriterSink implements Sink {
  readonly #writer: { write(bytes: Uint8Array): Promise<number> };
  readonly #name: string;
  readonly #onFailure: ((error: Error) => void) | undefined;
  #writing: Promise<void> = Promise.resolve();

  /** `onFailure` hears of a failed write at once, where the caller might not write again for hours. */
  constructor(writer: { write(bytes: Uint8Array): Promise<number> }, name: string, onFailure?: (error: Error) => void) {
    this.#writer = writer;
    this.#name = name;
    this.#onFailure = onFailure;
  }

  write(data: string | Uint8Array): Promise<void> {
    const before = this.#writing;
    const bytes = typeof data === "string" ? encoder.encode(data) : data;
    this.#writing = before.then(() => this.#writeAll(bytes));
    this.#writing.catch((error) => this.#onFailure?.(error));
    return before;
  }

  flush(): Promise<void> {
    return this.#writing;
  }

  async #writeAll(bytes: Uint8Array): Promise<void> {
    try {
      for (let at = 0; at < bytes.length;) at += await whenReady(() => this.#writer.write(bytes.subarray(at)));
    } catch (error) {
      if ((error as { code?: string }).code === "EPIPE") throw new ClosedPipe();
      throw systemError(`cannot write ${this.#name}`, error);
    }
  }
}
