import { captureStampLength } from "../../base/time/capture_stamp.ts";
import type { Moment } from "../lines/moment.ts";

/** A start bit, eight data bits and a stop bit. */
const BITS_PER_BYTE = 10;
/** A UART's buffer lets the text run a little ahead of the rate. */
const SLACK = 1.1;

/** What some lines cost to print. */
export interface PrintingCost {
  readonly bytes: number;
  readonly seconds: number;
  /** No line had a time, so nothing shows that they went through a UART at all. */
  readonly isUntimed: boolean;
}

/** Counts the bytes of some lines of a boot, and the time within which they were printed. */
export class PrintingTracker {
  #bytes = 0;
  /** The bytes before the first and before the latest line with a time. */
  #first: { readonly t: number; readonly bytes: number } | undefined;
  #last: { readonly t: number; readonly bytes: number } | undefined;

  /** A line that does not count still tells by when those before it were out. */
  add({ record, t }: Moment, counts: boolean): void {
    if (t !== undefined && (counts || this.#last !== undefined && this.#last.bytes < this.#bytes)) {
      this.#last = { t, bytes: this.#bytes };
      this.#first ??= this.#last;
    }
    // A line with a host's name was written to a file, not to the console.
    if (!counts || record.fields?.host !== undefined) return;
    this.#bytes += (record.raw ?? record.text).length + 2;
    if (record.run === undefined || record.time === undefined) this.#bytes -= captureStampLength(record.text);
  }

  /** Undefined if the text came faster than the rate allows. It then went through no UART: an emulator, or dmesg. */
  cost(baud: number): PrintingCost | undefined {
    const [first, last] = [this.#first, this.#last];
    const bytes = first && last ? last.bytes - first.bytes : this.#bytes;
    const [seconds, span] = [bytes * BITS_PER_BYTE / baud, first && last ? last.t - first.t : Infinity];
    return seconds > span * SLACK ? undefined : { bytes, seconds: Math.min(seconds, span), isUntimed: !first };
  }
}
