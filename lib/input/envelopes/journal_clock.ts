import { parseTime } from "../../base/time/wall_time.ts";
import type { Unwrapped } from "./unwrapped.ts";

/** Gives a journal's entries their `t` from the uptime, which stays true when a board sets its clock. */
export class JournalClock {
  #last: Unwrapped | undefined;
  /** Microseconds: the last `t`, and what turns this boot's uptime into one. */
  #now = 0;
  #shift = 0;
  #isUsable = true;

  /** Undefined for the first entry, and where the journal runs backward or lacks uptimes: the classifier times those. */
  advance(entry: Unwrapped): number | undefined {
    const [last, { uptime }] = [this.#last, entry];
    if (uptime === undefined || !this.#isUsable) return undefined;
    this.#last = entry;
    if (last === undefined) {
      this.#shift = -uptime.written;
      return undefined;
    }
    if (entry.bootId !== last.bootId) {
      const gap = (parseTime(entry.time!) ?? 0) - (parseTime(last.time!) ?? 0);
      this.#shift = this.#now + Math.max(0, gap) - uptime.written;
    } else if (uptime.received < last.uptime!.received && this.#now === 0) {
      this.#isUsable = false;
      return undefined;
    }
    this.#now = Math.max(this.#now, uptime.written + this.#shift);
    return this.#now / 1e6;
  }
}
