/** Takes back the bad outcome of a boot that was only the first try of a good one. */
import type { BootCheck } from "./log_check.ts";

/** The most that a false start shows. */
const MOST = { lines: 15, seconds: 2 };

/** Opening a port, or a supply that is still rising, resets many boards within their first lines. */
function wasCutShort({ outcome, stage, first, last, stall }: BootCheck): boolean {
  return outcome === "stalled" && (stage === "firmware" || stage === "bootloader") &&
    last.n - first.n < MOST.lines && (stall?.seconds ?? 0) < MOST.seconds;
}

/**
 * A boot was only restarted if the next one comes up, and either it is the log's first and was cut short, or it failed
 * once by one of the rules in `retryNames`.
 */
export function withFalseStarts(boots: readonly BootCheck[], retryNames: ReadonlySet<string>): BootCheck[] {
  return boots.map((boot, at) => {
    const next = boots[at + 1];
    if (next?.up === undefined || next.src !== boot.src || next.run !== boot.run) return boot;
    const isRetried = retryNames.has(boot.cause?.rule ?? "") && boots[at - 1]?.signature !== boot.signature;
    if (!isRetried && !(at === 0 && wasCutShort(boot))) return boot;
    const { signature: _, stall: __, ...rest } = boot;
    return { ...rest, outcome: "restarted", cause: null, evidence: [], context: [] };
  });
}
