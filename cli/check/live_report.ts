/** Tells each boot of a live log as soon as its outcome is sure. */
import { Checker, type CheckOptions } from "../../lib/analyse/check/checker.ts";
import { type BootCheck, endOf } from "../../lib/analyse/check/log_check.ts";
import { withSilences } from "../../lib/base/streams/silences.ts";
import { Hindsight } from "../../lib/classify/hindsight.ts";
import type { Batch, Batches } from "../../lib/record/record.ts";

/** Long enough for the trace that follows a panic to have begun, and longer than a pipe from a file ever pauses. */
const SILENCE_MS = 400;
/** A board that never falls silent is looked at this often. Its lines come in small batches, unlike a file's. */
const BUSY = { everyMs: 1500, mostLines: 50 };

export class LiveReport {
  /** The `endOf` each boot that was told. */
  readonly told: Set<string> = new Set();
  readonly #outcomes = new Map<number, string>();
  readonly #checker: Checker;
  readonly #tell: (boot: BootCheck, isRepeat: boolean) => Promise<void>;

  constructor(options: CheckOptions, tell: (boot: BootCheck, isRepeat: boolean) => Promise<void>) {
    this.#checker = new Checker(options);
    this.#tell = tell;
  }

  /** Watches the batches, and passes them on with the hindsight that a file has, so that the last word is the same. */
  async *watch(batches: Batches): AsyncGenerator<Batch> {
    const hindsight = new Hindsight();
    let lookedAt = performance.now();
    try {
      for await (const batch of withSilences(batches, SILENCE_MS)) {
        if (batch !== undefined) {
          this.#checker.push(batch);
          yield hindsight.push(batch);
          if (batch.length > BUSY.mostLines) lookedAt = performance.now();
          if (performance.now() - lookedAt < BUSY.everyMs) continue;
        }
        await this.#tellNews();
        lookedAt = performance.now();
      }
    } finally {
      yield hindsight.end();
    }
  }

  async #tellNews(): Promise<void> {
    for (const boot of this.#checker.boots()) {
      if (!boot.sure || this.#outcomes.get(boot.first.index) === boot.outcome) continue;
      await this.#tell(boot, this.told.has(endOf(boot)));
      this.#outcomes.set(boot.first.index, boot.outcome);
      this.told.add(endOf(boot));
    }
  }
}
