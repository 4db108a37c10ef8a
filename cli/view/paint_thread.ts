/** The entry point of the thread that finds the tokens of a long log and writes it. It answers each drawing. */
import { UserError } from "../../lib/base/errors/user_error.ts";
import { ClosedPipe, WriterSink } from "../../lib/base/streams/sink.ts";
import { BytePainter } from "../../lib/output/terminal/byte_painter.ts";
import type { Drawing } from "../../lib/output/terminal/drawing.ts";

/** That a drawing was written, or why it was not. */
export type Answer = "written" | "closed" | { readonly message: string; readonly hint?: string };

const painter = new BytePainter();
// This thread has nothing else to do, and a write that blocks saves a hand-over to a third.
const sink = new WriterSink({ write: (bytes) => Promise.resolve(Deno.stdout.writeSync(bytes)) }, "the output");
let last: Promise<void> = Promise.resolve();

async function write(drawing: Drawing): Promise<Answer> {
  try {
    await sink.write(painter.paint(drawing));
    await sink.flush();
    return "written";
  } catch (error) {
    if (error instanceof UserError) return { message: error.message, hint: error.hint };
    if (error instanceof ClosedPipe) return "closed";
    throw error;
  }
}

self.onmessage = ({ data }: MessageEvent<Drawing>): void => {
  last = last.then(async () => self.postMessage(await write(data)));
};
