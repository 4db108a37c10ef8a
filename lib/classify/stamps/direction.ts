import type { Stamp } from "./stamp.ts";

/** Only so many steps are counted, so that the verdict cannot change deep in a log. */
const SAMPLE = 200;

/** Tells a log that is printed newest first. */
export class Direction {
  #clock = "";
  #last = 0;
  #forward = 0;
  #backward = 0;

  /** Whether more stamps could still change the verdict. */
  get isOpen(): boolean {
    return this.#forward < 8 && this.#backward < SAMPLE;
  }

  /** One step back may be a clock being set. Two, with hardly any step forward, are an order. */
  get isNewestFirst(): boolean {
    return this.#backward >= 2 && this.#backward > 4 * this.#forward;
  }

  /** Counts the step to this stamp. */
  see(stamp: Stamp): void {
    if (stamp.clock === "delta" || stamp.clock === "stopwatch") return;
    // An order is all that is needed, so months may have one length.
    const reading = ((stamp.year * 12 + stamp.month) * 31 + stamp.day) * 86400 + stamp.micros / 1e6 -
      (stamp.offset ?? 0) * 60;
    if (stamp.clock === this.#clock) {
      if (reading > this.#last) this.#forward++;
      else if (reading < this.#last) this.#backward++;
    }
    this.#clock = stamp.clock;
    this.#last = reading;
  }
}
