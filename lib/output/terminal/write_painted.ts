import { withSilences } from "../../base/streams/silences.ts";
import type { Batches } from "../../record/record.ts";
import { type Canvas, finished } from "./drawing.ts";
import { LiveView, type ScreenSize } from "./live_view.ts";
import { Painter, type PaintOptions } from "./painter.ts";

/** How and where records are painted. */
export interface ViewOptions extends PaintOptions {
  /** The terminal's size now. Leave it out for a pipe. */
  readonly screen?: () => ScreenSize;
  /** `false` shows a line only when it is finished. */
  readonly drawsPartials?: boolean;
}

/** A stored capture brings a partial's replacement at once, and a pipe should then never see the partial. */
const PIPE_PARTIAL_AFTER_MS = 25;

/** Writes classified records as painted text. If the input fails, what came before is still written. */
export async function writePainted(batches: Batches, canvas: Canvas, options: ViewOptions = {}): Promise<void> {
  const { screen, drawsPartials = true } = options;
  const view = new LiveView(new Painter(options), screen);
  const waits = (): boolean => drawsPartials && screen === undefined && view.hasPartials;
  try {
    for await (const batch of withSilences(batches, PIPE_PARTIAL_AFTER_MS, waits)) {
      if (batch !== undefined) await canvas.draw(view.push(batch));
      const partials = drawsPartials && (batch === undefined || screen !== undefined) ? view.drawPartials() : "";
      if (partials !== "") await canvas.draw(finished(partials));
    }
  } finally {
    await canvas.draw(view.end());
    await canvas.flush();
  }
}
