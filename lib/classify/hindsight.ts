import type { Batch, LogRecord } from "../record/record.ts";
import { type Settlement, takeSettlements } from "../record/settlement.ts";
import { Delay, reachBack } from "./delay.ts";

/** A line can settle the stages of so many records before it. */
export const HINDSIGHT = 2000;

function settle(record: LogRecord, { stage, boot, why }: Settlement): void {
  if (record.stage === stage && record.boot === boot) return;
  const isClassStage = record.kind === undefined && record.class === record.stage;
  if (isClassStage) record.class = stage;
  [record.stage, record.boot] = [stage, boot];
  if (why === undefined && stage !== undefined) return;
  const causes = { ...record.extra?.why as object, stage: why, ...isClassStage && { class: stage && "the stage" } };
  if (why !== undefined || record.extra?.why !== undefined) record.extra = { ...record.extra, why: causes };
}

/** Holds the latest classified records back, so that what a line shows about those before it can reach them. */
export class Hindsight {
  readonly #delay = new Delay(HINDSIGHT);

  /**
   * The records that no later line can change. `isSettled` says that this holds for all, which is the usual case in a
   * long log, and spares the garbage collector much work.
   */
  push(batch: Batch, isSettled = false): Batch {
    const all = this.#delay.push(batch);
    for (let at = all.length - batch.length; at < all.length; at++) {
      if (all[at].extra !== undefined) this.#settleBefore(all, at);
    }
    return isSettled ? this.#delay.end() : this.#delay.release();
  }

  end(): Batch {
    return this.#delay.end();
  }

  #settleBefore(all: Batch, index: number): void {
    const { run, src, n } = all[index];
    const settlements = takeSettlements(all[index]);
    if (settlements === undefined) return;
    for (let at = index - 1, first = reachBack(all, index, HINDSIGHT); at >= first; at--) {
      const record = all[at];
      const isOwn = record.run === run && (record.src === src || record.src === undefined && record.kind === "marker");
      // A terminal program's line is in no boot.
      const isOutside = record.tag !== undefined && record.stage === undefined && record.t === undefined;
      if (!isOwn || isOutside || record.kind === "meta" || record.kind === "spacer" || record.n >= n) continue;
      const settlement = settlements.findLast(({ from }) => from <= record.n);
      if (settlement === undefined) return;
      settle(record, settlement);
    }
  }
}
