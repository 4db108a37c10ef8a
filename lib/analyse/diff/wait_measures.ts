/**
 * A wait is the time between two neighbouring landmarks: lines that all runs print, in the same order. Lines that come,
 * go or change places lie between landmarks, so they neither hide a wait nor make one up.
 */
import { Longest } from "../lines/longest.ts";
import { align } from "./align.ts";
import type { Measure, Sides } from "./comparison.ts";
import { type Line, positionOf, refTo, type Run } from "./compared_log.ts";
import { mapSides } from "./sides.ts";
import { median } from "./statistics.ts";

/** Anything shorter is the time that a line takes to print. */
const LEAST_SECONDS = 0.01;
/** Only the longest are judged. A boot has a few hundred, but a long log may have one at every line. */
const MAX_WAITS = 3000;
const MAX_NAME = 80;

/** A run's timed lines up to the end of its boot, and where it has each line of the reference. */
interface Aligned {
  readonly run: Run;
  readonly lines: readonly Line[];
  readonly partners: Int32Array;
  /** The last line of the reference that it has. A run that died early has no say on the lines after. */
  readonly reach: number;
}

function timedLines({ lines, boot }: Run): Line[] {
  return lines.slice(0, positionOf(lines, boot.end.index + 1)).filter((line) =>
    line.t !== undefined && !line.isProgress
  );
}

function shortened({ message }: Line): string {
  return message.length > MAX_NAME ? `${message.slice(0, MAX_NAME - 1).toWellFormed()}…` : message;
}

/** The neighbours with the longest silence between them, of the lines between two landmarks. */
function longestSilence({ lines, partners }: Aligned, from: number, to: number): [Line, Line] {
  let longest = partners[from];
  for (let at = longest + 1; at < partners[to]; at++) {
    if (lines[at + 1].t! - lines[at].t! > lines[longest + 1].t! - lines[longest].t!) longest = at;
  }
  return [lines[longest], lines[longest + 1]];
}

function waitBetween(aligned: Sides<readonly Aligned[]>, from: number, to: number): Measure | undefined {
  const reaching = mapSides(aligned, (side) => side.filter(({ reach }) => reach >= to));
  const samples = mapSides(
    reaching,
    (side) => side.map(({ lines, partners }) => lines[partners[to]].t! - lines[partners[from]].t!),
  );
  if (samples.before.length === 0 || samples.after.length === 0) return undefined;
  const { before, after } = mapSides(samples, median);
  if (Math.max(before, after) < LEAST_SECONDS) return undefined;
  const [shown] = after >= before ? reaching.after : reaching.before;
  const [first, second] = longestSilence(shown, from, to);
  return {
    name: `between "${shortened(first)}" and "${shortened(second)}"`,
    kind: "wait",
    stage: first.stage,
    samples,
    lines: [refTo(shown.run, first), refTo(shown.run, second)],
  };
}

/** Each side's most typical run must come first. */
export function waitMeasures(runs: Sides<readonly Run[]>): Measure[] {
  const reference = timedLines(runs.before[0]);
  const aligned = mapSides(runs, (side) =>
    side.map((run): Aligned => {
      const lines = timedLines(run);
      const partners = align(reference, lines);
      return { run, lines, partners, reach: partners.findLastIndex((partner) => partner >= 0) };
    }));
  const all = [...aligned.before, ...aligned.after];
  const longest = new Longest<{ readonly from: number; readonly to: number; readonly seconds: number }>(MAX_WAITS);
  let from = -1;
  for (let to = 0; to < reference.length; to++) {
    let [isLandmark, seconds] = [true, 0];
    for (const { partners, lines, reach } of all) {
      if (to > reach) continue;
      if (partners[to] < 0) isLandmark = false;
      else if (from >= 0) seconds = Math.max(seconds, lines[partners[to]].t! - lines[partners[from]].t!);
    }
    if (!isLandmark) continue;
    if (seconds >= LEAST_SECONDS) longest.add({ from, to, seconds });
    from = to;
  }
  return longest.items().sort((a, b) => a.to - b.to).flatMap(({ from, to }) => waitBetween(aligned, from, to) ?? []);
}
