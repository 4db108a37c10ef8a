/** The lines that came or went. Order plays no part here, so services that change places are no change. */
import { LEVELS } from "../record/record.ts";
import type { LineChange, Sides } from "./comparison.ts";
import type { Line, Log } from "./log.ts";
import type { Side } from "./sides.ts";

/** For each key, its lines in the boot of one input that has the most of them. */
export type Census = { readonly file: string; readonly byKey: ReadonlyMap<number, readonly Line[]> };

export function takeCensus({ file, runs, others }: Log): Census {
  const byKey = new Map<number, Line[]>();
  for (const run of [...runs, ...others]) {
    for (const [key, lines] of Map.groupBy(run.lines.filter((line) => !line.isProgress), (line) => line.key)) {
      if (lines.length > (byKey.get(key)?.length ?? 0)) byKey.set(key, lines);
    }
  }
  return { file, byKey };
}

/** Of several lines with one key, the one to quote: if possible, one whose very words the other side lacks. */
function newest(lines: readonly Line[], others: readonly Line[]): Line {
  const known = new Set(others.map((line) => line.message));
  return lines.find((line) => !known.has(line.message)) ?? lines.at(-1)!;
}

/** The lines that `side` prints more often than any input of the other side: problems first, then the surest. */
export function extraLines(censuses: Sides<readonly Census[]>, side: Side): LineChange[] {
  const [own, other] = [censuses[side], censuses[side === "after" ? "before" : "after"]];
  const changes: LineChange[] = [];
  for (const key of new Set(own.flatMap(({ byKey }) => [...byKey.keys()]))) {
    const theirs = other.map(({ byKey }) => byKey.get(key) ?? []).reduce((a, b) => b.length > a.length ? b : a);
    const having = own.filter(({ byKey }) => (byKey.get(key)?.length ?? 0) > theirs.length);
    // A count that varies from run to run says nothing unless every run exceeds it.
    if (having.length === 0 || theirs.length > 0 && having.length < own.length) continue;
    const count = Math.min(...having.map(({ byKey }) => byKey.get(key)!.length));
    const { message, n, level } = newest(having[0].byKey.get(key)!, theirs);
    const times = side === "after" ? { before: theirs.length, after: count } : { before: count, after: theirs.length };
    changes.push({ text: message, n, file: having[0].file, level, times, inputs: having.length });
  }
  const gravity = ({ level }: LineChange): number => level === undefined ? LEVELS.length : LEVELS.indexOf(level);
  const isRecount = ({ times }: LineChange): number => Number(times.before > 0 && times.after > 0);
  return changes.sort((a, b) =>
    gravity(a) - gravity(b) || isRecount(a) - isRecount(b) || b.inputs - a.inputs || a.n - b.n
  );
}
