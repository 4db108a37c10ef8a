/** The user's terminal. */
import type { ScreenSize } from "../../lib/output/terminal/live_view.ts";

/** The size of the user's terminal. Without one, `COLUMNS` or 80 by 24. */
export function screenSize(): ScreenSize {
  let [columns, rows] = [0, 0];
  try {
    ({ columns, rows } = Deno.consoleSize());
  } catch {
    // No standard stream is a terminal.
  }
  return { columns: columns || Math.min(65535, Number(Deno.env.get("COLUMNS")) >>> 0) || 80, rows: rows || 24 };
}

/** Whether the cursor of a stream can be moved. */
export function isScreen(stream: { isTerminal(): boolean }): boolean {
  return stream.isTerminal() && Deno.env.get("TERM") !== "dumb";
}
