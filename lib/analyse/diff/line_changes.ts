/** The lines that came or went. Order plays no part here, so services that change places are no change. */
import { LEVELS } from "../../record/record.ts";
import type { LineChange, Sides } from "./comparison.ts";
import type { Line, Log, Run } from "./compared_log.ts";
import type { Side } from "./sides.ts";
import { tellingRuns } from "./timed_runs.ts";

/** For each key, how often the boot of one input that has the most of it prints it. */
export interface Census {
  readonly runs: readonly Run[];
  readonly counts: ReadonlyMap<number, number>;
}

/** How many lines there are of each key, progress aside. */
export function countKeys(lines: readonly Line[]): Map<number, number> {
  const counts = new Map<number, number>();
  for (const { key, isProgress } of lines) if (!isProgress) counts.set(key, (counts.get(key) ?? 0) + 1);
  return counts;
}

export function takeCensus(log: Log): Census {
  const runs = tellingRuns(log);
  const [counts, ...rest] = runs.map(({ lines }) => countKeys(lines));
  for (const other of rest) other.forEach((count, key) => count > (counts.get(key) ?? 0) && counts.set(key, count));
  return { runs, counts };
}

/** The keys that some input of `own` prints more often than any of `others`, with the most that those print. */
function surplusKeys(own: readonly Census[], others: readonly Census[]): Map<number, number> {
  const surplus = new Map<number, number>();
  for (const { counts } of own) {
    counts.forEach((count, key) => {
      let most = 0;
      for (const other of others) most = Math.max(most, other.counts.get(key) ?? 0);
      if (count > most) surplus.set(key, most);
    });
  }
  return surplus;
}

/** For each of `keys`, the line to quote from an input: if possible, one whose very words `known` lacks. */
function quotes({ runs }: Census, keys: ReadonlyMap<number, number>, known: ReadonlySet<string>): Map<number, Line> {
  const chosen = new Map<number, Line>();
  for (const { lines } of runs) {
    for (const line of lines) {
      if (!keys.has(line.key)) continue;
      const before = chosen.get(line.key);
      if (before === undefined || known.has(before.message)) chosen.set(line.key, line);
    }
  }
  return chosen;
}

/** The lines that `side` prints more often than any input of the other side: problems first, then the surest. */
export function extraLines(censuses: Sides<readonly Census[]>, side: Side): LineChange[] {
  const [own, others] = [censuses[side], censuses[side === "after" ? "before" : "after"]];
  const surplus = surplusKeys(own, others);
  const known = new Set(
    others[0].runs[0].lines.filter(({ key }) => surplus.has(key)).map(({ message }) => message),
  );
  const inputs = own.map((census) => ({ ...census, quotes: quotes(census, surplus, known) }));
  const changes: LineChange[] = [];
  for (const [key, theirs] of surplus) {
    const having = inputs.filter(({ counts }) => (counts.get(key) ?? 0) > theirs);
    // A count that varies from run to run says nothing unless every run exceeds it.
    if (theirs > 0 && having.length < own.length) continue;
    const count = Math.min(...having.map(({ counts }) => counts.get(key)!));
    const { message, n, level } = having[0].quotes.get(key)!;
    const times = side === "after" ? { before: theirs, after: count } : { before: count, after: theirs };
    changes.push({ text: message, n, file: having[0].runs[0].file, level, times, inputs: having.length });
  }
  const gravity = ({ level }: LineChange): number => level === undefined ? LEVELS.length : LEVELS.indexOf(level);
  const isRecount = ({ times }: LineChange): number => Number(times.before > 0 && times.after > 0);
  return changes.sort((a, b) =>
    gravity(a) - gravity(b) || isRecount(a) - isRecount(b) || b.inputs - a.inputs || a.n - b.n
  );
}
