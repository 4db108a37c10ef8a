import type { Batch } from "../../record/record.ts";
import { READ_BYTES } from "./link.ts";
import { type Arrival, type Order, weightOf } from "./messages.ts";
import type { Session } from "./session.ts";

/** A longer delay overflows a timer. */
export const LONGEST_WAIT_MS: number = 2 ** 31 - 1;
/** About how many records a batch should have. A whole read of very short lines would take much memory. */
const BATCH_RECORDS = 1500;

/** Where arrivals wait until the output has room for their records. */
export class Inbox {
  #incoming: Arrival[] = [];
  /** The oldest last, since taking from the front of a long array is slow. */
  #outgoing: Arrival[] = [];
  #wake = (): void => {};

  put(arrival: Arrival): void {
    this.#incoming.push(arrival);
    this.#wake();
  }

  /** Feeds the session until it is over. The receiver is told now and then how much of its backlog is gone. */
  async *feed(
    session: Session,
    now: () => number,
    bufferBytes: number,
    order: (order: Order) => void,
  ): AsyncGenerator<Batch> {
    let untold = 0;
    let room = READ_BYTES;
    while (session.verdict === undefined) {
      if (this.#isEmpty) await this.#wait(session.deadline - now());
      let weight = 0;
      while (weight < room && !this.#isEmpty) {
        const arrival = this.#take();
        if (arrival.type === "bytes" && arrival.bytes.length > room) {
          this.#outgoing.push({ ...arrival, bytes: arrival.bytes.subarray(room) });
          session.take({ ...arrival, bytes: arrival.bytes.subarray(0, room) });
          weight += room;
        } else {
          session.take(arrival);
          if (arrival.type === "bytes") weight += weightOf(arrival.bytes);
        }
      }
      if (this.#isEmpty) session.advance(now());
      untold += weight;
      if (untold >= Math.min(READ_BYTES, bufferBytes / 4)) {
        order({ type: "taken", weight: untold });
        untold = 0;
      }
      const batch = session.collect();
      room = Math.max(BATCH_RECORDS, Math.min(READ_BYTES, Math.ceil(weight * BATCH_RECORDS / (batch.length + 1))));
      if (batch.length > 0) yield batch;
    }
  }

  get #isEmpty(): boolean {
    return this.#incoming.length + this.#outgoing.length === 0;
  }

  #take(): Arrival {
    if (this.#outgoing.length === 0) [this.#outgoing, this.#incoming] = [this.#incoming.reverse(), this.#outgoing];
    return this.#outgoing.pop()!;
  }

  async #wait(milliseconds: number): Promise<void> {
    const { promise, resolve } = Promise.withResolvers<void>();
    const timer = setTimeout(resolve, Math.min(Math.max(0, Math.ceil(milliseconds)), LONGEST_WAIT_MS));
    this.#wake = resolve;
    await promise;
    clearTimeout(timer);
  }
}
