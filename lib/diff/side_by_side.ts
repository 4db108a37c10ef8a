import { align } from "./align.ts";
import type { Sides } from "./comparison.ts";
import type { Line } from "./log.ts";

/** One row of two logs side by side: a pair of lines, or a line that has no partner there. */
export interface Row extends Partial<Sides<Line>> {
  /** The line has no partner here, but the other side has it at another place. */
  readonly isMoved?: boolean;
  /** For a pair: how many seconds longer it took to get here from the pair before. */
  readonly delta?: number;
}

function countKeys(lines: readonly Line[]): Map<number, number> {
  const counts = new Map<number, number>();
  for (const { key } of lines) counts.set(key, (counts.get(key) ?? 0) + 1);
  return counts;
}

/** Takes one of `key` from the counts, and says whether there was one. */
function take(counts: Map<number, number>, key: number): boolean {
  const count = counts.get(key) ?? 0;
  if (count > 0) counts.set(key, count - 1);
  return count > 0;
}

/** Every line of both sides, in order. */
export function* sideBySide({ before, after }: Sides<readonly Line[]>): Generator<Row> {
  const partners = align(before, after);
  const paired = new Set(partners);
  const spareBefore = countKeys(before.filter((_, at) => partners[at] < 0));
  const spareAfter = countKeys(after.filter((_, at) => !paired.has(at)));
  let next = 0;
  let lead: number | undefined;
  function* loneAfter(end: number): Generator<Row> {
    for (; next < end; next++) yield { after: after[next], isMoved: take(spareBefore, after[next].key) };
  }
  for (const [at, line] of before.entries()) {
    if (partners[at] < 0) {
      yield { before: line, isMoved: take(spareAfter, line.key) };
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
