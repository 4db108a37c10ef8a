import type { Sink } from "../../base/streams/sink.ts";
import { BytePainter } from "./byte_painter.ts";
import type { Canvas } from "./drawing.ts";

/** A canvas that paints on this thread, into `sink`. */
export function sinkCanvas(sink: Sink): Canvas {
  const painter = new BytePainter();
  return { draw: (drawing) => sink.write(painter.paint(drawing).slice()), flush: () => sink.flush() };
}
