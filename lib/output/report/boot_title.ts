import type { Boot } from "../../analyse/profile/boot_profile.ts";

/** A log in which no boot was seen is measured as one, but is not called so. */
export function bootNoun(boots: readonly Boot[]): "Boot" | "Log" {
  return boots.some(({ boot }) => boot !== undefined) ? "Boot" : "Log";
}

/** A boot's number among those of its source, through all runs, and that source if the input has several. */
export function bootName(boots: readonly Boot[], boot: Boot): { readonly boot: number; readonly src?: string } {
  const siblings = boots.filter(({ src }) => src === boot.src);
  return { boot: siblings.indexOf(boot) + 1, src: siblings.length < boots.length ? boot.src : undefined };
}

/** What to call one of an input's boots: `Boot 2 of 3`, with its source where they differ. */
export function bootTitle(boots: readonly Boot[], at: number): string {
  const siblings = boots.filter(({ src }) => src === boots[at].src);
  const { boot, src } = bootName(boots, boots[at]);
  const number = siblings.length > 1 ? ` ${boot} of ${siblings.length}` : "";
  const source = src === undefined ? "" : ` (${src})`;
  return `${bootNoun(siblings)}${number}${source}`;
}
