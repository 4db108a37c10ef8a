import { type Budget, budgetedBoots, checkBudget } from "../../analyse/profile/budget.ts";
import type { Profile } from "../../analyse/profile/boot_profile.ts";
import { timingNote } from "../../analyse/profile/timing_note.ts";

/** What `l2h-profile --json` writes, with at most `top` entries in each long list. */
export function profileJson({ boots, omittedBoots }: Profile, budgets: readonly Budget[], top: number): string {
  const budgeted = new Set(budgetedBoots(boots));
  const reports = boots.map((boot) => ({
    outcome: boot.check?.outcome ?? null,
    cause: boot.check?.cause ?? null,
    ...boot,
    check: undefined,
    note: timingNote(boot),
    gaps: boot.gaps.slice(0, top),
    units: boot.units.slice(0, top),
    problems: boot.problems.slice(0, top),
    budgets: budgets.length > 0
      ? budgets.flatMap((budget) => budgeted.has(boot) ? checkBudget(boot, budget) : [])
      : undefined,
  }));
  return `${
    JSON.stringify({ report: "profile", version: 1, boots: reports, omittedBoots: omittedBoots || undefined })
  }\n`;
}
