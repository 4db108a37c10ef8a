import { narrow } from "../../input/lines/wide_text.ts";
import { unpack } from "../../input/unpack/unpack.ts";
import { type ByteSource, describeSource } from "../../base/streams/byte_source.ts";
import type { Sink } from "../../base/streams/sink.ts";
import { detectPage } from "../../input/pages/detect_page.ts";
import { formatRecords } from "../../record/ndjson/format_record.ts";
import { Spacer, type SpacerOptions } from "./pause_marker.ts";
import { Stopwatch } from "./stopwatch.ts";

/** How a stream is spaced. */
export interface MarkOptions extends SpacerOptions {
  /** Keeps a drawn rule counting. The output must be a terminal. */
  readonly stopwatch?: boolean;
}

const PROMPT_AFTER_MS = 50;
const TICK_MS = 100;
/** A timer that is set for longer fires at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Plain bytes stay as they are, even if they look like UTF-16, unless their stamps are to be read. */
async function* contents(source: ByteSource, isRead: boolean): AsyncGenerator<Uint8Array> {
  const name = describeSource(source.name);
  const { isPage, chunks } = await detectPage((isRead ? await narrow(source.chunks, undefined) : source).chunks);
  if (!isPage) return yield* chunks;
  const { readPage } = await import("../../input/pages/page_reader.ts");
  for await (const batch of readPage(chunks, name)) yield new TextEncoder().encode(formatRecords(batch));
}

/** Waits on one read for a limited time, any number of times. */
class PendingRead {
  #isDone = false;
  #wake = (): void => {};

  constructor(read: Promise<unknown>) {
    const finish = (): void => {
      this.#isDone = true;
      this.#wake();
    };
    read.then(finish, finish);
  }

  /** Resolves to whether the input was silent for all that time. */
  async outlasts(milliseconds: number): Promise<boolean> {
    if (this.#isDone) return false;
    const { promise, resolve } = Promise.withResolvers<void>();
    const timer = setTimeout(this.#wake = resolve, Math.min(milliseconds, LONGEST_TIMER_MS));
    await promise;
    clearTimeout(timer);
    return !this.#isDone;
  }
}

async function watchSilence(read: PendingRead, spacer: Spacer, sink: Sink, options: MarkOptions): Promise<void> {
  if (spacer.holdsText && await read.outlasts(PROMPT_AFTER_MS)) await sink.write(spacer.release());
  if (!spacer.isDue || !await read.outlasts(1000 * options.after)) return;
  const pause = spacer.silence();
  if (!options.stopwatch || spacer.isAmongRecords) return sink.write(spacer.rule(pause));
  const stopwatch = new Stopwatch(spacer, pause, options.after, options.columns);
  do await sink.write(stopwatch.draw()); while (await read.outlasts(TICK_MS));
  await sink.write(stopwatch.draw(true));
}

async function copyFile(file: ByteSource, spacer: Spacer, sink: Sink, options: MarkOptions): Promise<void> {
  await sink.write(spacer.endFile());
  const chunks = contents(file, options.readStamps !== undefined);
  for (;;) {
    const read = chunks.next();
    // A file that is slow to read has no pause in it.
    if (file.reread === undefined && !file.isMember) await watchSilence(new PendingRead(read), spacer, sink, options);
    const next = await read;
    if (next.done) break;
    await sink.write(spacer.push(next.value));
  }
}

/** Copies the sources to `sink`, with a rule at each pause. */
export async function markPauses(sources: readonly ByteSource[], sink: Sink, options: MarkOptions): Promise<void> {
  const spacer = new Spacer(options);
  try {
    for (const source of sources) for await (const file of unpack(source)) await copyFile(file, spacer, sink, options);
  } finally {
    await sink.write(spacer.release());
  }
}
