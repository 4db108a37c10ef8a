/**
 * Keeps a user's regex from hanging a pipeline. V8 can move a runaway regex to an engine that runs in linear time, but
 * not one with look-around, back-references or `(?i)`; those are stopped here.
 */
import type { TimeLimit } from "../base/regex/time_limit.ts";
import type { Watch } from "./matcher.ts";

const SLICE = 256;
const MILLISECONDS = 500;
/** Once may be a machine that was suspended. */
const STRIKES = 2;

/** Does `work` for each item. A regex that keeps running out of time is switched off, and the item is tried again. */
export function eachInTime<Item>(
  items: readonly Item[],
  work: (item: Item, index: number) => void,
  limit: TimeLimit,
  watch: Watch,
  warn?: (message: string) => void,
): void {
  let at = 0;
  const slice = (): void => {
    for (const end = Math.min(items.length, at + SLICE); at < end; at++) work(items[at], at);
  };
  while (at < items.length) {
    watch.running = undefined;
    if (limit(slice, MILLISECONDS)) continue;
    const matcher = watch.running as Watch["running"];
    if (matcher === undefined || ++matcher.strikes < STRIKES) continue;
    matcher.switchOff();
    warn?.(`a regex of "${matcher.owner}" takes too long, and is left out from here on`);
  }
}
