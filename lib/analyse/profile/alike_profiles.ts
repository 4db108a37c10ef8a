import { isBad } from "../check/log_check.ts";
import type { Boot } from "./boot_profile.ts";

/** A boot whose total is further than this share from another's has a story of its own. */
const ALIKE_SHARE = 0.1;

function kindOf({ src, check, stages, endedBy }: Boot, at: number): string {
  if (check === undefined) return `${at}`;
  const course = isBad(check.outcome) ? check.signature : [endedBy, ...stages.map(({ stage }) => stage)];
  return `${src}\n${check.outcome}\n${course}`;
}

function tookAsLong(a: Boot, b: Boot): boolean {
  if (a.total === null || b.total === null) return a.total === b.total;
  return Math.abs(a.total - b.total) <= ALIKE_SHARE * a.total;
}

/**
 * Groups the boots that one report can stand for: those of one source that died in the same way, or that went through
 * the same stages in about the same time. The groups are in the order of their first boots.
 */
export function alikeProfiles(boots: readonly Boot[]): Boot[][] {
  return [...Map.groupBy(boots, kindOf).values()].flatMap((ofKind) => {
    if (ofKind[0].check?.outcome !== "booted") return [ofKind];
    const groups: Boot[][] = [];
    for (const boot of ofKind) groups.find(([first]) => tookAsLong(first, boot))?.push(boot) ?? groups.push([boot]);
    return groups;
  }).sort(([a], [b]) => a.first.index - b.first.index);
}
