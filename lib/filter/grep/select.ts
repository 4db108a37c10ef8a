/** Picks the matching lines of a stream with their context, and cuts or turns what was picked. */
import { formatRecord } from "../../record/ndjson/format_record.ts";
import { parseRecord } from "../../record/ndjson/parse_record.ts";
import type { Batches, LogRecord } from "../../record/record.ts";

/** A record that is written. */
export interface Pick {
  readonly record: LogRecord;
  /** False for a line of context, and for `meta`. */
  readonly isMatch: boolean;
  /** Neighbours in the log share it. */
  readonly group: object | undefined;
}

/** grep's `-B`, `-A` and `-m`. */
export interface Extent {
  readonly before: number;
  readonly after: number;
  readonly most: number;
}

/** The picks of each batch. It stops reading after `most` matches and their context. */
export async function* select(
  batches: Batches,
  matches: (record: LogRecord) => boolean,
  { before, after, most }: Extent,
): AsyncGenerator<Pick[]> {
  if (most === 0) return;
  let passed: LogRecord[] = [];
  let group: object | undefined;
  let [count, afterLeft] = [0, 0];
  for await (const batch of batches) {
    const picks: Pick[] = [];
    for (const record of batch) {
      if (record.kind === "tail" || record.kind === "spacer") continue;
      if (record.kind === "meta") {
        picks.push({ record, isMatch: false, group: undefined });
      } else if (count < most && matches(record)) {
        if (group === undefined || passed.length > before) group = {};
        for (let at = Math.max(0, passed.length - before); at < passed.length; at++) {
          picks.push({ record: passed[at], isMatch: false, group });
        }
        picks.push({ record, isMatch: true, group });
        [passed, count, afterLeft] = [[], count + 1, after];
      } else if (afterLeft > 0) {
        afterLeft--;
        picks.push({ record, isMatch: false, group });
      } else if (passed.push(record) > 2 * before + 256) {
        // One more than the context stays, to show that there was a gap.
        passed = passed.slice(-before - 1);
      }
      if (count === most && afterLeft === 0) return yield picks;
    }
    if (picks.length > 0) yield picks;
  }
}

/** What is left of `picks` from the `count`th match before the end, with up to `before` lines of its context. */
function lastMatches(picks: readonly Pick[], count: number, before: number): Pick[] {
  let start = picks.length;
  for (let found = 0; found < count && start > 0;) if (picks[--start].isMatch) found++;
  const group = picks[start]?.group;
  for (let left = before; left > 0 && start > 0 && picks[start - 1].group === group; left--) start--;
  return picks.slice(start);
}

/** With fewer picks than this from one read, they are not worth keeping that read for. */
const FEW_PICKS = 200;

/** A copy with strings of its own. A line's text is a slice, which keeps the whole text of its read alive. */
function detached(pick: Pick): Pick {
  return { ...pick, record: parseRecord(formatRecord(pick.record))! };
}

/** How many picks go into one batch of output. */
const BATCH_PICKS = 1000;

/** Holds the picks until the input ends, then gives the last matches, or all, and in reverse if asked. */
export async function* atTheEnd(
  source: AsyncIterable<Pick[]>,
  { last = Infinity, reverse, before }: { readonly last?: number; readonly reverse: boolean; readonly before: number },
): AsyncGenerator<Pick[]> {
  let held: Pick[] = [];
  let trimAt = 0;
  for await (const picks of source) {
    const metas = picks.filter((pick) => pick.group === undefined);
    if (metas.length > 0) yield metas;
    for (const pick of picks) if (pick.group !== undefined) held.push(picks.length < FEW_PICKS ? detached(pick) : pick);
    if (last === Infinity || held.length < trimAt) continue;
    held = lastMatches(held, last, before);
    trimAt = 2 * held.length;
  }
  held = lastMatches(held, last, before);
  if (reverse) held.reverse();
  for (let at = 0; at < held.length; at += BATCH_PICKS) yield held.slice(at, at + BATCH_PICKS);
}
