import { MAX_BOOTS } from "../profile/profiler.ts";
import { timingNote } from "../profile/timing_note.ts";
import type { Sides } from "./comparison.ts";
import type { Log } from "./compared_log.ts";
import { isFinished } from "./stage_measures.ts";

const ONE_RUN_EACH = "With one run each, a real change cannot be told apart from noise. " +
  "To be sure, give several runs of each: l2h-diff BEFORE… --vs AFTER…";

function notesOn({ file, runs, others, omittedBoots }: Log, goal: string | undefined): (string | false)[] {
  const cutShort = runs.filter((run) => !isFinished(run));
  const which = runs.length > 1 ? `${cutShort.length} of the ${runs.length} boots in ${file}` : file;
  return [
    goal !== undefined && cutShort.length > 0 &&
    `${which} never reached ${goal}, so only the part that finished is compared.`,
    others.length > 0 &&
    `${file} has several sources. The times are those of ${runs[0].boot.src ?? "the unnamed one"}.`,
    omittedBoots > 0 && `Only the first ${MAX_BOOTS} boots of ${file} are compared.`,
  ];
}

/** What limits a comparison of these inputs. */
export function notesFor(logs: Sides<readonly Log[]>, knowsNoise: boolean): string[] {
  const all = [...logs.before, ...logs.after];
  const finished = all.flatMap(({ runs }) => runs).find(isFinished)?.boot;
  const goal = finished && (finished.endedBy === "prompt" ? "the login prompt" : "the line that --to names");
  const timings = [...Map.groupBy(all, ({ runs }) => timingNote(runs[0].boot))].map(([note, files]) =>
    note !== undefined && `${[...new Set(files.map(({ file }) => file))].join(", ")}: ${note}`
  );
  return [...new Set([!knowsNoise && ONE_RUN_EACH, ...all.flatMap((log) => notesOn(log, goal)), ...timings])]
    .filter((note) => note !== false);
}
