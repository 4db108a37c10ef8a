import { type BootCheck, worstBoot } from "../check/log_check.ts";
import type { Log } from "./compared_log.ts";
import type { Comparison, Sides, WorstBoot } from "./comparison.ts";
import { mapSides } from "./sides.ts";
import { tellingRuns } from "./timed_runs.ts";

type Checked = { readonly file: string; readonly check: BootCheck };

function endOf({ check }: Checked): string {
  return `${check.outcome} ${check.signature}`;
}

function worstOf(boots: readonly Checked[], all: readonly Checked[]): WorstBoot | undefined {
  const worst = worstBoot(boots.map(({ check }) => check));
  const found = boots.find(({ check }) => check === worst);
  return found &&
    { ...found, alike: all.filter(({ check }) => check.outcome === found.check.outcome).length, boots: all.length };
}

/** How the boots of each side ended, and whether that changed: in the outcome, or in its cause. */
export function compareOutcomes(
  logs: Sides<readonly Log[]>,
): Pick<Comparison, "outcome" | "newBadEnd" | "outcomeChanged" | "worst"> {
  const boots = mapSides(
    logs,
    (side) =>
      side.flatMap(tellingRuns).flatMap(({ file, boot: { check } }): Checked[] => check ? [{ file, check }] : []),
  );
  const ends = mapSides(boots, (side) => new Set(side.map(endOf)));
  const outcome = mapSides(boots, (side) => worstOf(side, side)?.check.outcome ?? null);
  // A new way to die is the news, even beside an old one that is worse.
  const news = boots.after.filter((boot) => boot.check.signature !== undefined && !ends.before.has(endOf(boot)));
  return {
    outcome,
    newBadEnd: news.length > 0,
    outcomeChanged: news.length > 0 || outcome.before !== outcome.after,
    worst: {
      before: worstOf(boots.before, boots.before),
      after: worstOf(news.length > 0 ? news : boots.after, boots.after),
    },
  };
}
