import { BytePainter } from "../../lib/output/terminal/byte_painter.ts";
import type { Drawing } from "../../lib/output/terminal/drawing.ts";
import { LiveView } from "../../lib/output/terminal/live_view.ts";
import { Painter } from "../../lib/output/terminal/painter.ts";
import type { Batch } from "../../lib/record/record.ts";
import { STDERR, withoutMirrored } from "./mirrored.ts";
import { isScreen, screenSize } from "./screen.ts";
import { useColour, writeStderr } from "./stdio.ts";
import { givenTheme, type ThemeFlags, usualTheme } from "./theme_flags.ts";

/** Shows classified lines on standard error as they come, for a command whose output goes elsewhere. */
export async function openEcho(flags: ThemeFlags): Promise<{ show(batch: Batch): void; end(): void }> {
  const hasScreen = isScreen(Deno.stderr);
  const painter = new Painter({
    theme: await givenTheme(flags),
    usualTheme: await usualTheme(flags),
    colour: useColour(hasScreen),
    columns: () => screenSize().columns,
  });
  const view = new LiveView(painter, hasScreen ? screenSize : undefined);
  const bytes = new BytePainter();
  const text = (drawing: Drawing): string => new TextDecoder().decode(bytes.paint(drawing));
  const unshown = withoutMirrored(STDERR);
  return {
    show: (batch: Batch): void => writeStderr(text(view.push(unshown(batch))) + view.drawPartials()),
    end: (): void => writeStderr(text(view.end())),
  };
}
