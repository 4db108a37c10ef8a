/**
 * Waits for descriptors without blocking the event loop. All waits of a thread share one `poll`, because Deno has only
 * 32 threads for blocking calls, and a rack may have more ports than that.
 */
import { check, libc, O_CLOEXEC } from "./libc.ts";

export const POLLIN = 1;
export const POLLOUT = 4;
export const POLLERR = 8;

interface Wait {
  readonly fd: number;
  readonly events: number;
  readonly isCalledOff: () => boolean;
  readonly resolve: (events: number) => void;
}

const waits = new Set<Wait>();
/** Made readable to end the `poll` that is under way. Closing a descriptor would not. */
const alarm = check(libc.eventfd(0, O_CLOEXEC));

async function pollWhileWanted(): Promise<void> {
  while (waits.size > 0) {
    const polled = [...waits];
    // Each struct pollfd is an int, then the events asked for and those returned, a short each.
    const table = new Int32Array([alarm, POLLIN, ...polled.flatMap(({ fd, events }) => [fd, events])]);
    await libc.poll(table, BigInt(polled.length + 1), -1);
    if (table[1] >>> 16 !== 0) libc.read(alarm, new Uint8Array(8), 8n);
    for (const wait of waits) {
      const index = polled.indexOf(wait);
      const events = index < 0 ? 0 : table[2 * index + 3] >>> 16;
      if (events === 0 && !wait.isCalledOff()) continue;
      waits.delete(wait);
      wait.resolve(events);
    }
  }
}

/** Makes every wait ask its `isCalledOff`. */
export function reviewWaits(): void {
  if (waits.size > 0) libc.write(alarm, new BigUint64Array([1n]), 8n);
}

/** Resolves to the events that came, or to none if the wait was called off. `fd` must stay open until then. */
export function waitForEvents(fd: number, events: number, isCalledOff: () => boolean): Promise<number> {
  return new Promise((resolve) => {
    reviewWaits();
    waits.add({ fd, events, isCalledOff, resolve });
    if (waits.size === 1) pollWhileWanted();
  });
}
