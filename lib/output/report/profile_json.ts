import { type Budget, checkBudget } from "../../analyse/profile/budget.ts";
import type { Profile } from "../../analyse/profile/boot_profile.ts";
import { timingNote } from "../../analyse/profile/timing_note.ts";

/** What `l2h-profile --json` writes, with at most `top` entries in each long list. */
export function profileJson({ boots, omittedBoots }: Profile, budgets: readonly Budget[], top: number): string {
  const reports = boots.map((boot) => ({
    ...boot,
    note: timingNote(boot),
    gaps: boot.gaps.slice(0, top),
    units: boot.units.slice(0, top),
    problems: boot.problems.slice(0, top),
    budgets: budgets.length > 0 ? budgets.map((budget) => checkBudget(boot, budget)) : undefined,
  }));
  return `${
    JSON.stringify({ report: "profile", version: 1, boots: reports, omittedBoots: omittedBoots || undefined })
  }\n`;
}
