import threadScript from "../../../build/search-thread.txt" with { type: "text" };
import type { SearchJob } from "./search_thread.ts";

/** A sound regex needs a few milliseconds for one job. */
const LIMIT_MS = 1500;

let threadAddress: string | undefined;

/** Searches in a thread of its own, since nothing else can stop a regex that is running. */
export class StoppableScan {
  readonly #pattern: string;
  readonly #thread: Worker;
  #answer = Promise.withResolvers<number[][] | undefined>();
  #isStopped = false;

  constructor(pattern: string) {
    this.#pattern = pattern;
    this.#thread = new Worker(
      threadAddress ??= URL.createObjectURL(new Blob([threadScript], { type: "text/javascript" })),
    );
    this.#thread.onmessage = ({ data }): void => this.#answer.resolve(data);
    this.#thread.onerror = (event): void => (event.preventDefault(), this.stop());
  }

  /** The matching lines of each text; undefined if it was stopped, or took too long. One job at a time. */
  async scan(texts: readonly string[]): Promise<number[][] | undefined> {
    // The thread first says that it has started, and that time does not count.
    await this.#answer.promise;
    if (this.#isStopped) return undefined;
    this.#answer = Promise.withResolvers();
    this.#thread.postMessage({ pattern: this.#pattern, texts } satisfies SearchJob);
    const timer = setTimeout(() => this.stop(), LIMIT_MS);
    return this.#answer.promise.finally(() => clearTimeout(timer));
  }

  stop(): void {
    this.#isStopped = true;
    this.#thread.terminate();
    this.#answer.resolve(undefined);
  }
}
