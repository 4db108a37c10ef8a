import type { Sink } from "../../lib/base/streams/sink.ts";
import type { PaintOptions } from "../../lib/output/terminal/painter.ts";
import { sinkCanvas } from "../../lib/output/terminal/sink_canvas.ts";
import { writePainted } from "../../lib/output/terminal/write_painted.ts";
import type { Batch, Batches } from "../../lib/record/record.ts";
import { STDOUT, withoutMirrored } from "../runtime/mirrored.ts";
import { isScreen, screenSize } from "../runtime/screen.ts";
import { sharedPool } from "../runtime/shared_pool.ts";
import { stdout } from "../runtime/stdio.ts";

async function* unshown(batches: Batches): AsyncGenerator<Batch> {
  const filter = withoutMirrored(STDOUT);
  for await (const batch of batches) yield filter(batch);
}

/** Paints records onto standard output, or into a pager, which gets only finished lines. */
export function show(batches: Batches, options: PaintOptions, pager?: Sink): Promise<void> {
  const canvas = sinkCanvas(pager ?? stdout, sharedPool());
  if (pager !== undefined) return writePainted(batches, canvas, { ...options, drawsPartials: false });
  const screen = isScreen(Deno.stdout) ? screenSize : undefined;
  return writePainted(Deno.stdout.isTerminal() ? unshown(batches) : batches, canvas, { ...options, screen });
}
