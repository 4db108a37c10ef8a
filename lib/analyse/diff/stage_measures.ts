import type { Boot } from "../profile/boot_profile.ts";
import { stageSeconds } from "../profile/stage_seconds.ts";
import type { Measure, Sides } from "./comparison.ts";
import type { Run } from "./compared_log.ts";
import { mapSides } from "./sides.ts";
import { isFinished } from "./timed_runs.ts";

/** The total and each stage. A boot that died early must not pass for a fast one, so what it left unfinished is left out. */
export function stageMeasures(runs: Sides<readonly Run[]>): Measure[] {
  const all = [...runs.before, ...runs.after];
  const someFinish = all.some(isFinished);
  const lastStages = new Set(all.map(({ boot }) => boot.stages.at(-1)?.stage));
  const isCutShort = (run: Run): boolean => !isFinished(run) && (someFinish || lastStages.size > 1);
  // The kernel's clock starts later than a capture's.
  const haveSameStart = new Set(all.map(({ boot }) => boot.timing === "kernel")).size === 1;

  const measure = (name: string, kind: Measure["kind"], read: (run: Run) => number | null): Measure => (
    { name, kind, samples: mapSides(runs, (side) => side.flatMap((run) => read(run) ?? [])) }
  );
  const stagesOf = ({ stages, endedBy }: Boot): Boot["stages"] => endedBy === "prompt" ? stages.slice(0, -1) : stages;
  const names = new Set(all.flatMap(({ boot }) => stagesOf(boot).map(({ stage }) => stage)));
  return [
    ...[...names].map((name) =>
      measure(name, "stage", (run) => {
        const { stages } = run.boot;
        return isCutShort(run) && stages.at(-1)?.stage === name ? null : stageSeconds(stages, name);
      })
    ),
    measure("total", "total", (run) => isCutShort(run) || !haveSameStart ? null : run.boot.total),
  ].filter(({ samples }) => samples.before.length > 0 && samples.after.length > 0);
}
