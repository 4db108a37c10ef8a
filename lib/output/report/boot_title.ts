import type { Boot } from "../../analyse/profile/boot_profile.ts";

/** A log in which no boot was seen is measured as one, but is not called so. */
export function bootNoun(boots: readonly Boot[]): "Boot" | "Log" {
  return boots.some(({ boot }) => boot !== undefined) ? "Boot" : "Log";
}

/** What to call one of an input's boots: `Boot 2 of 3`, with its source where they differ. */
export function bootTitle(boots: readonly Boot[], at: number): string {
  const { src } = boots[at];
  const siblings = boots.filter((boot) => boot.src === src);
  const number = siblings.length > 1 ? ` ${siblings.indexOf(boots[at]) + 1} of ${siblings.length}` : "";
  const source = src !== undefined && siblings.length < boots.length ? ` (${src})` : "";
  return `${bootNoun(siblings)}${number}${source}`;
}
