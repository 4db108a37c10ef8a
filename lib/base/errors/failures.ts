import { UserError } from "./user_error.ts";

/** Lets a command go on past a file that it cannot read, as grep does, and fail when the others are done. */
export class Failures {
  readonly #warn: ((message: string) => void) | undefined;
  #latest: UserError | undefined;

  /** `warn` hears of each failure but the last. */
  constructor(warn?: (message: string) => void) {
    this.#warn = warn;
  }

  /** The items up to a failure, which is kept for later. */
  async *outlast<Item>(items: AsyncIterable<Item>): AsyncGenerator<Item> {
    try {
      yield* items;
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      if (this.#latest !== undefined) this.#warn?.(this.#latest.message);
      this.#latest = error;
    }
  }

  /** Throws the last failure, if there was one. */
  end(): void {
    if (this.#latest !== undefined) throw this.#latest;
  }
}
