import type { Job, Pool } from "../../base/streams/pool.ts";
import type { Sink } from "../../base/streams/sink.ts";
import { BytePainter } from "./byte_painter.ts";
import type { Canvas, Drawing } from "./drawing.ts";

let painter: BytePainter | undefined;

/** Finds the tokens of a drawing, and gives it as UTF-8. */
export const PAINT: Job<Drawing, Uint8Array> = {
  name: "paint",
  work: (drawing) => (painter ??= new BytePainter()).paint(drawing).slice(),
};

/** A canvas that paints into `sink`, with the pool's help if the log is long. */
export function sinkCanvas(sink: Sink, pool?: Pool): Canvas {
  const writes: Promise<void>[] = [];
  return {
    async draw(drawing: Drawing): Promise<void> {
      const isShared = pool?.wants(drawing.lines.length);
      const painted = isShared ? pool!.run(PAINT, drawing) : PAINT.work(drawing);
      const write = Promise.all([painted, writes.at(-1)]).then(([bytes]) => sink.write(bytes));
      // A failure is thrown where it is awaited.
      write.catch(() => {});
      writes.push(write);
      while (writes.length > (isShared ? pool!.depth : 0)) await writes.shift();
    },
    async flush(): Promise<void> {
      await writes.splice(0).at(-1);
      await sink.flush();
    },
  };
}
