import { liveHead } from "../../output/page/page_head.ts";
import { type PageOptions, PageWriter } from "../../output/page/page_writer.ts";
import type { LiveUpdate } from "../../record/page/live_update.ts";
import type { Batch } from "../../record/record.ts";
import { Spool } from "./spool.ts";

/** About the most that is held in memory for one reader. */
const STEP_BYTES = 1 << 17;
const CHUNK_END = "</pre>";

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** A page that grows while it is read. Readers pull from it at their own pace, and the writer never waits for one. */
export class ServedPage {
  readonly #writer: PageWriter;
  readonly #spool = new Spool();
  #head: string | undefined;
  #isFinished = false;
  #changed = Promise.withResolvers<void>();

  constructor(options: PageOptions) {
    this.#writer = new PageWriter(options);
  }

  /** How many bytes of markup follow the head. */
  get size(): number {
    return this.#spool.size;
  }

  push(batch: Batch): void {
    this.#head ??= this.#writer.begin(batch);
    this.#add(this.#writer.push(batch));
  }

  end(): void {
    this.push([]);
    this.#add(this.#writer.end());
    this.#isFinished = true;
  }

  /** The page as it is now. Unless it is finished, it will ask for the rest. */
  *html(): Generator<Uint8Array> {
    const head = this.#head ??= this.#writer.begin([]);
    const { size } = this;
    yield encoder.encode(this.#isFinished ? head : liveHead(head, size));
    for (let at = 0; at < size; at += STEP_BYTES) yield this.#spool.read(at, Math.min(size, at + STEP_BYTES));
  }

  /** The events for a page that has `at` bytes of markup, until it is finished. */
  async *events(at: number): AsyncGenerator<Uint8Array> {
    let seen: Promise<void> | undefined;
    while (!this.#isFinished || at < this.size) {
      if (at === this.size) await seen;
      seen = this.#changed.promise;
      const html = this.#markupFrom(at);
      at += encoder.encode(html).length;
      const update: LiveUpdate = { html, open: at === this.size ? this.#writer.openLines : [] };
      yield encoder.encode(`id: ${at}\ndata: ${JSON.stringify(update)}\n\n`);
    }
  }

  #add(html: string): void {
    this.#spool.append(html);
    this.#changed.resolve();
    this.#changed = Promise.withResolvers();
  }

  /** All that there is, or if that is much, some whole chunks. */
  #markupFrom(start: number): string {
    for (let end = start + STEP_BYTES;; end += end - start) {
      const html = decoder.decode(this.#spool.read(start, end));
      if (end >= this.size) return html;
      const cut = html.lastIndexOf(CHUNK_END);
      if (cut >= 0) return html.slice(0, cut + CHUNK_END.length);
    }
  }
}
