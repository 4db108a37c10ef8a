import { align } from "../../analyse/diff/align.ts";
import type { Sides } from "../../analyse/diff/comparison.ts";
import { countKeys } from "../../analyse/diff/line_changes.ts";
import type { Line } from "../../analyse/diff/compared_log.ts";

/** One row of two logs side by side: a pair of lines, or a line that has no partner there. */
export interface Row extends Partial<Sides<Line>> {
  /** The line has no partner here, but is no change: the other side has it elsewhere, or it only shows progress. */
  readonly isMoved?: boolean;
  /** For a pair: how many seconds longer it took to get here from the pair before. */
  readonly delta?: number;
}

/** `spare` counts the other side's lines that have no partner. The one that is found is taken from it. */
function isMoved({ key, isProgress }: Line, spare: Map<number, number>): boolean {
  const count = spare.get(key) ?? 0;
  if (count > 0) spare.set(key, count - 1);
  return count > 0 || isProgress;
}

/** Every line of both sides, in order. */
export function* sideBySide({ before, after }: Sides<readonly Line[]>): Generator<Row, undefined> {
  const partners = align(before, after);
  const paired = new Set(partners);
  const spareBefore = countKeys(before.filter((_, at) => partners[at] < 0));
  const spareAfter = countKeys(after.filter((_, at) => !paired.has(at)));
  let next = 0;
  let lead: number | undefined;
  function* loneAfter(end: number): Generator<Row> {
    for (; next < end; next++) yield { after: after[next], isMoved: isMoved(after[next], spareBefore) };
  }
  for (const [at, line] of before.entries()) {
    if (partners[at] < 0) {
      yield { before: line, isMoved: isMoved(line, spareAfter) };
      continue;
    }
    yield* loneAfter(partners[at]);
    const partner = after[next++];
    const now = line.t === undefined || partner.t === undefined ? undefined : partner.t - line.t;
    yield { before: line, after: partner, delta: now === undefined || lead === undefined ? undefined : now - lead };
    lead = now ?? lead;
  }
  yield* loneAfter(after.length);
}
