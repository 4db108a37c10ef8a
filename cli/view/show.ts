import type { Sink } from "../../lib/base/streams/sink.ts";
import type { PaintOptions } from "../../lib/output/terminal/painter.ts";
import { sinkCanvas } from "../../lib/output/terminal/sink_canvas.ts";
import { writePainted } from "../../lib/output/terminal/write_painted.ts";
import type { Batches } from "../../lib/record/record.ts";
import { isScreen, screenSize } from "../runtime/screen.ts";
import { stdoutCanvas } from "./stdout_canvas.ts";

/** Paints records onto standard output, or into a pager, which gets only finished lines. */
export function show(batches: Batches, options: PaintOptions, pager?: Sink): Promise<void> {
  if (pager !== undefined) return writePainted(batches, sinkCanvas(pager), { ...options, drawsPartials: false });
  return writePainted(batches, stdoutCanvas(), { ...options, screen: isScreen(Deno.stdout) ? screenSize : undefined });
}
