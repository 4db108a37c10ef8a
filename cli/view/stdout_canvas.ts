import { UserError } from "../../lib/base/errors/user_error.ts";
import { ClosedPipe } from "../../lib/base/streams/sink.ts";
import type { Canvas, Drawing } from "../../lib/output/terminal/drawing.ts";
import { sinkCanvas } from "../../lib/output/terminal/sink_canvas.ts";
import { fail, stdout } from "../runtime/stdio.ts";
import type { Answer } from "./paint_thread.ts";

/** A thread takes a moment to start, which pays once this much text has come in full reads. */
const THREAD_AFTER_CHARACTERS = 1 << 18;
const FULL_READ_CHARACTERS = 1 << 13;
/** How much text may wait for the thread. It evens out the two threads' pace, and bounds the memory. */
const MOST_WAITING_CHARACTERS = 1 << 19;

/** Hands drawings to a second thread, which writes them to standard output. */
class ThreadCanvas implements Canvas {
  readonly #thread = new Worker(new URL("./paint_thread.js", import.meta.url), { type: "module" });
  /** The size of each drawing that has not been answered. */
  readonly #waiting: number[] = [];
  #waitingSize = 0;
  #wake = (): void => {};

  constructor() {
    this.#thread.onmessage = ({ data }: MessageEvent<Answer>): void => {
      if (data !== "written") fail(data === "closed" ? new ClosedPipe() : new UserError(data.message, data.hint));
      this.#waitingSize -= this.#waiting.shift()!;
      this.#wake();
    };
  }

  draw(drawing: Drawing): Promise<void> {
    const size = Math.max(drawing.head.length + drawing.lines.length, FULL_READ_CHARACTERS);
    this.#waiting.push(size);
    this.#waitingSize += size;
    this.#thread.postMessage(drawing);
    return this.#waitUntil(MOST_WAITING_CHARACTERS);
  }

  flush(): Promise<void> {
    return this.#waitUntil(0);
  }

  async #waitUntil(size: number): Promise<void> {
    while (this.#waitingSize > size) await new Promise<void>((resolve) => this.#wake = resolve);
  }
}

/** Paints onto standard output. For a long log, a second thread does so while this one reads and classifies. */
export function stdoutCanvas(): Canvas {
  let canvas = sinkCanvas(stdout);
  let untilThread = THREAD_AFTER_CHARACTERS;
  return {
    async draw(drawing: Drawing): Promise<void> {
      const { length } = drawing.lines;
      if (length >= FULL_READ_CHARACTERS && (untilThread -= length) <= 0) {
        untilThread = Infinity;
        await canvas.flush();
        if (navigator.hardwareConcurrency > 1) canvas = new ThreadCanvas();
      }
      await canvas.draw(drawing);
    },
    flush: () => canvas.flush(),
  };
}
