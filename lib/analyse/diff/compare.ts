import { isAtLeast, type Level } from "../../record/record.ts";
import type { Change, Comparison, LineChange, Sides } from "./comparison.ts";
import { extraLines, takeCensus } from "./line_changes.ts";
import type { Log } from "./compared_log.ts";
import { judgeMeasures, sureness } from "./noise.ts";
import { compareOutcomes } from "./outcomes.ts";
import { notesFor } from "./caveats.ts";
import { mapSides } from "./sides.ts";
import { stageMeasures } from "./stage_measures.ts";
import { isFinished, timedRuns } from "./timed_runs.ts";
import { unitMeasures } from "./unit_measures.ts";
import { waitMeasures } from "./wait_measures.ts";

const MAX_NOISE = 50;
const LEAST_NOISE_SECONDS = 0.05;
/** With one run each, a stage that moved by this share is listed even if everything else moved too. */
const NOTABLE_SHARE = 0.05;
/** The surest units are searched for the waits that lie in them. */
const MAX_HOSTS = 100;

function isWhole({ kind }: Change): boolean {
  return kind === "total" || kind === "stage";
}

function liesIn({ lines: wait }: Change, { lines: unit }: Change): boolean {
  return wait![0].file === unit![0].file && wait![0].n >= unit![0].n && wait![1].n <= unit![1].n;
}

/** Surest first. A unit names a cause and a wait only a place, so a wait that a unit explains follows that unit. */
function ranked(changes: readonly Change[]): Change[] {
  const surest = changes.toSorted((a, b) => sureness(b) - sureness(a) || Math.abs(b.delta) - Math.abs(a.delta));
  const units = surest.filter(({ kind }) => kind === "unit").slice(0, MAX_HOSTS);
  const explains = (unit: Change, wait: Change): boolean =>
    Math.abs(unit.delta) >= Math.abs(wait.delta) / 2 && liesIn(wait, unit);
  const hostOf = (change: Change): Change =>
    (change.kind === "wait" ? units.find((unit) => explains(unit, change)) : undefined) ?? change;
  return [...Map.groupBy(surest, hostOf)].flatMap(([host, members]) => [
    host,
    ...members.filter((member) => member !== host).map((wait) => ({ ...wait, within: host.name })),
  ]);
}

/** Compares the runs before a change with those after it. Each side needs one input or more. */
export function compareLogs(logs: Sides<readonly Log[]>): Comparison {
  const runs = mapSides(logs, timedRuns);
  const knowsNoise = runs.before.length + runs.after.length > 2;
  const units = unitMeasures(runs);
  const resolution = [...runs.before, ...runs.after].some(({ boot }) => boot.wholeSeconds) ? 1 : 0;
  const changes = judgeMeasures([...stageMeasures(runs), ...units.measures, ...waitMeasures(runs)], resolution);

  const isNotable = (change: Change): boolean =>
    isWhole(change) &&
    Math.abs(change.delta) > Math.max(NOTABLE_SHARE * change.before, LEAST_NOISE_SECONDS, resolution);
  const standsOut = (change: Change): boolean => knowsNoise ? change.clear : sureness(change) > 1 || isNotable(change);
  const listed = changes.filter(standsOut);

  const censuses = mapSides(logs, (side) => side.map(takeCensus));
  const extra = mapSides(logs, ({ length }, side) => {
    const lines = extraLines(censuses, side);
    const isUsual = ({ inputs }: LineChange): boolean => inputs > length / 2;
    return { usual: lines.filter(isUsual), occasional: lines.filter((line) => !isUsual(line) && line.level) };
  });
  const cameUp = mapSides(runs, (side) => side.some(({ boot }) => boot.check?.outcome === "booted"));
  const finished = mapSides(runs, (side) => side.some(isFinished));
  return {
    ...compareOutcomes(logs),
    slower: ranked(listed.filter(({ delta }) => delta > 0)),
    faster: ranked(listed.filter(({ delta }) => delta < 0)),
    added: extra.after.usual,
    removed: extra.before.usual,
    occasional: mapSides(extra, ({ occasional }) => occasional),
    addedUnits: units.lone.after,
    removedUnits: units.lone.before,
    stages: changes.filter(isWhole),
    noise: changes.filter((change) => Math.abs(change.delta) >= LEAST_NOISE_SECONDS && !standsOut(change))
      .sort((a, b) => Math.abs(b.delta) - Math.abs(a.delta)).slice(0, MAX_NOISE),
    files: mapSides(logs, (side) => side.map(({ file }) => file)),
    runs: mapSides(runs, ({ length }) => length),
    knowsNoise,
    stoppedBooting: !finished.after && (finished.before || cameUp.before && !cameUp.after),
    notes: notesFor(logs, runs, knowsNoise),
  };
}

/** What is clearly slower by more than `seconds`. With one run each, that is what moved far more than its peers. */
export function slowerThan({ slower }: Comparison, seconds: number): Change[] {
  return slower.filter((change) => change.delta > seconds && sureness(change) > 1);
}

/** The problems of `level` or worse that some run after has, and no run before. */
export function newProblems({ added, occasional }: Comparison, level: Level): LineChange[] {
  return [...added, ...occasional.after].filter((line) => line.times.before === 0 && isAtLeast(line.level, level));
}
