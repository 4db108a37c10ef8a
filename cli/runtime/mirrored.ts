/**
 * A two-way console shows the board itself, so a painter further down its pipeline must not show the lines again. The
 * same records may also be read from a file, later or in another window, and are then shown like any others.
 */
import { parseTime } from "../../lib/base/time/wall_time.ts";
import { metaRecord, metaTopic } from "../../lib/record/meta.ts";
import type { Batch, LogRecord } from "../../lib/record/record.ts";

export const STDOUT = 1;
export const STDERR = 2;

/** The device number of the terminal behind a descriptor. It loads `node:fs`, so only a console's records ask for it. */
function terminalNumber(descriptor: number): number {
  return process.getBuiltinModule("node:fs").fstatSync(descriptor).rdev;
}

/** The record that says on which terminal the lines are shown, and since when. */
export function mirroredRecord(descriptor: number): LogRecord {
  return metaRecord({ mirrored: true, screen: { device: terminalNumber(descriptor), since: Date.now() } });
}

/** Gives the function that leaves out of each batch what is on the terminal behind `descriptor` already. */
export function withoutMirrored(descriptor: number): (batch: Batch) => Batch {
  let isSameTerminal = false;
  let isShownAlready = false;
  const isNew = (record: LogRecord): boolean => {
    const screen = metaTopic(record, "screen") as { device?: unknown; since?: unknown } | null | undefined;
    if (screen) [isSameTerminal, isShownAlready] = [screen.device === terminalNumber(descriptor), false];
    // What was captured after this command began is being shown now.
    const at = screen ? Number(screen.since) : record.time === undefined ? NaN : parseTime(record.time) / 1000;
    isShownAlready ||= isSameTerminal && at >= performance.timeOrigin && at <= Date.now() + 1000;
    return !isShownAlready;
  };
  return (batch) => isSameTerminal || batch.some(({ kind }) => kind === "meta") ? batch.filter(isNew) : batch;
}
