/** Which boots of a side are timed. A piece of a boot would pass for a fast one. */
import { STAGES } from "../../record/record.ts";
import { isBad } from "../check/log_check.ts";
import type { Log, Run } from "./compared_log.ts";
import { median } from "./statistics.ts";

const ORDER: readonly string[] = STAGES;

/** Whether a boot reached the prompt, or the line that `--to` names. */
export function isFinished({ boot }: Run): boolean {
  return boot.endedBy !== "last line";
}

/** Whether a run was told to reset before it was up, or is the end of one that began before the log did. */
function isFragment(run: Run, at: number, runs: readonly Run[]): boolean {
  const { check, lines, stages } = run.boot;
  if (check?.outcome === "restarted" && run.boot.endedBy !== "match") return true;
  const next = at === 0 ? runs.at(1)?.boot : undefined;
  if (next === undefined || lines > next.lines / 2) return false;
  return isFinished(run) || stages.at(0)?.stage !== next.stages.at(0)?.stage;
}

/** The runs of a log without its fragments, unless it has nothing else. */
function wholeRuns({ runs }: Log): readonly Run[] {
  const whole = runs.filter((run, at) => !isFragment(run, at, runs));
  return whole.length > 0 ? whole : runs;
}

/** The runs whose lines count: the whole ones, and any that ended badly. */
export function tellingRuns(log: Log): Run[] {
  const whole = new Set(wholeRuns(log));
  return [...log.runs.filter((run) => whole.has(run) || isBad(run.boot.check?.outcome ?? null)), ...log.others];
}

/** A number that is higher for a boot that got further. A user's own stage counts as the application. */
function reach(run: Run): number {
  if (isFinished(run)) return ORDER.length + 1;
  if (run.boot.check?.outcome === "booted") return ORDER.length;
  const last = run.boot.stages.findLast(({ stage }) => stage !== "shutdown" && stage !== "unknown")?.stage;
  return last === undefined ? -1 : ORDER.indexOf(ORDER.includes(last) ? last : "app");
}

/** The whole runs of a side that got furthest. The most typical comes first: its total is nearest to the median. */
export function timedRuns(logs: readonly Log[]): Run[] {
  const whole = logs.flatMap(wholeRuns);
  const furthest = whole.reduce((most, run) => Math.max(most, reach(run)), -1);
  const runs = whole.filter((run) => reach(run) === furthest);
  const usual = median(runs.map(({ boot }) => boot.total ?? 0));
  const distance = ({ boot }: Run): number => Math.abs((boot.total ?? 0) - usual);
  return runs.sort((a, b) => distance(a) - distance(b));
}
