import { MAX_BOOTS } from "../profile/profiler.ts";
import { timingNote } from "../profile/timing_note.ts";
import type { Sides } from "./comparison.ts";
import type { Log, Run } from "./compared_log.ts";
import { isFinished } from "./timed_runs.ts";

const ONE_RUN_EACH = "With one run each, a real change cannot be told apart from noise. " +
  "To be sure, give several runs of each: l2h-diff BEFORE… --vs AFTER…";

function notesOn(log: Log, timed: ReadonlySet<Run>, goal: string | undefined): (string | false)[] {
  const { file, runs, others, omittedBoots } = log;
  const which = ({ length }: readonly Run[]): string =>
    length < runs.length ? `${length} of the ${runs.length} boots in ${file}` : file;
  const leftOut = runs.filter((run) => !timed.has(run));
  const cutShort = runs.filter((run) => timed.has(run) && !isFinished(run));
  return [
    leftOut.length > 0 && `The times leave out ${which(leftOut)}, since the others hold more of a boot.`,
    goal !== undefined && cutShort.length > 0 &&
    `${which(cutShort)} never reached ${goal}, so only the part that finished is compared.`,
    others.length > 0 &&
    `${file} has several sources. The times are those of ${runs[0].boot.src ?? "the unnamed one"}.`,
    omittedBoots > 0 && `Only the first ${MAX_BOOTS} boots of ${file} are compared.`,
  ];
}

/** What limits a comparison of these inputs, of which `runs` were timed. */
export function notesFor(logs: Sides<readonly Log[]>, runs: Sides<readonly Run[]>, knowsNoise: boolean): string[] {
  const timed = [...runs.before, ...runs.after];
  const finished = timed.find(isFinished)?.boot;
  const goal = finished && (finished.endedBy === "prompt" ? "the login prompt" : "the line that --to names");
  const timings = [...Map.groupBy(timed, ({ boot }) => timingNote(boot))].map(([note, alike]) => {
    const files = [...new Set(alike.map(({ file }) => file))];
    const isOfAll = timed.every((run) => !files.includes(run.file) || timingNote(run.boot) === note);
    return note !== undefined && `${isOfAll ? "" : "Some boots of "}${files.join(", ")}: ${note}`;
  });
  const isTimed = new Set(timed);
  const ofLogs = [...logs.before, ...logs.after].flatMap((log) => notesOn(log, isTimed, goal));
  return [...new Set([!knowsNoise && ONE_RUN_EACH, ...ofLogs, ...timings])].filter((note) => note !== false);
}
