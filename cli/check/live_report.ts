/** Tells each boot of a live log as soon as its outcome is sure. */
import type { Checker } from "../../lib/analyse/check/checker.ts";
import { type BootCheck, endOf } from "../../lib/analyse/check/log_check.ts";
import { withSilences } from "../../lib/base/streams/silences.ts";
import type { Batches } from "../../lib/record/record.ts";

/** Long enough for the trace that follows a panic to have begun, and longer than a pipe from a file ever pauses. */
const SILENCE_MS = 400;
/** A board that never falls silent is looked at this often. Its lines come in small batches, unlike a file's. */
const BUSY = { everyMs: 1500, mostLines: 50 };

/** Pushes the batches, and gives `tell` each news. Resolves to the `endOf` each boot that was told. */
export async function checkLive(
  checker: Checker,
  batches: Batches,
  tell: (boot: BootCheck, isRepeat: boolean) => Promise<void>,
): Promise<Set<string>> {
  const toldEnds = new Set<string>();
  const toldOutcomes = new Map<number, string>();
  let lookedAt = performance.now();
  for await (const batch of withSilences(batches, SILENCE_MS)) {
    if (batch !== undefined) {
      checker.push(batch);
      if (batch.length > BUSY.mostLines) lookedAt = performance.now();
      if (performance.now() - lookedAt < BUSY.everyMs) continue;
    }
    for (const boot of checker.boots()) {
      if (!boot.sure || toldOutcomes.get(boot.first.index) === boot.outcome) continue;
      await tell(boot, toldEnds.has(endOf(boot)));
      toldOutcomes.set(boot.first.index, boot.outcome);
      toldEnds.add(endOf(boot));
    }
    lookedAt = performance.now();
  }
  return toldEnds;
}
