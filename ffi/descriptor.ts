import { cString } from "./c_string.ts";
import { check, errno, libc, O_CLOEXEC, O_NOCTTY, O_NONBLOCK, O_WRONLY, SystemError } from "./libc.ts";
import { POLLIN, POLLOUT, reviewWaits, waitForEvents } from "./poll.ts";

const EINTR = 4;
const EIO = 5;
const EAGAIN = 11;
const EBUSY = 16;
const LOCK_EX_NB = 2 | 4;

/** A non-blocking file descriptor. It waits on another thread, and reads and writes on this one. */
export class Descriptor {
  readonly fd: number;
  readonly #release: () => void;
  readonly #waits = new Set<Promise<unknown>>();
  #isEnding = false;
  #isClosed = false;

  /** `release` closes a descriptor that a library owns. */
  constructor(fd: number, release: () => void = () => void libc.close(fd)) {
    this.fd = fd;
    this.#release = release;
  }

  /** Opens a path without waiting for a writer or a carrier, and without making it the controlling terminal. */
  static open(path: string, access: number): Descriptor {
    return new Descriptor(check(libc.open(cString(path), access | O_NONBLOCK | O_NOCTTY | O_CLOEXEC)));
  }

  /** Keeps a terminal open without reading it, until the result is called. See `Link.holdPlace`. */
  static holdOpen(path: string): () => void {
    try {
      const holder = Descriptor.open(path, O_WRONLY);
      // An adapter that restarts gets its old name back only if nobody has that open.
      holder.#wait(0).then(() => holder.close());
      return () => void holder.close();
    } catch {
      // It is gone already.
      return () => {};
    }
  }

  get isClosed(): boolean {
    return this.#isClosed;
  }

  get isTerminal(): boolean {
    return libc.isatty(this.fd) === 1;
  }

  /** Takes the advisory lock that tio and picocom take too. Throws `EBUSY` if another program has it. */
  lock(): void {
    if (libc.flock(this.fd, LOCK_EX_NB) < 0 && errno() === EAGAIN) throw new SystemError(EBUSY);
  }

  /** Waits for bytes. Null at the end, and after a hang-up. */
  async read(buffer: Uint8Array<ArrayBuffer>): Promise<number | null> {
    while (!this.#isClosed) {
      const isLastTry = this.#isEnding;
      const events = isLastTry ? 0 : await this.#wait(POLLIN);
      if (this.#isClosed) break;
      const count = libc.read(this.fd, buffer, BigInt(buffer.length));
      const cause = count < 0 ? errno() : 0;
      if (count > 0) return count;
      if (count < 0 && cause !== EIO && cause !== EAGAIN && cause !== EINTR) throw new SystemError(cause);
      // A terminal may read as 0 bytes both when it has none and when it is gone. Only poll tells them apart.
      const hasEnded = (events & ~POLLIN) !== 0 || count === 0 && events !== 0 && !this.isTerminal;
      if (hasEnded || cause === EIO || isLastTry) break;
    }
    return null;
  }

  /** Writes all of `bytes`, unless the descriptor is closed first. */
  async write(bytes: Uint8Array): Promise<void> {
    for (let rest = bytes.slice(); rest.length > 0 && !this.#isEnding;) {
      const count = libc.write(this.fd, rest, BigInt(rest.length));
      const cause = count < 0 ? errno() : 0;
      if (count >= 0) rest = rest.subarray(count);
      else if (cause !== EAGAIN && cause !== EINTR) throw new SystemError(cause);
      else if ((await this.#wait(POLLOUT) & ~POLLOUT) !== 0) throw new SystemError(EIO);
    }
  }

  /** Lets reads take what has come, and then end instead of waiting. */
  stopWaiting(): void {
    if (this.#isEnding) return;
    this.#isEnding = true;
    reviewWaits();
  }

  async close(): Promise<void> {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.stopWaiting();
    await Promise.all(this.#waits);
    this.#release();
  }

  /** Resolves to the events that came; to none after `stopWaiting`. */
  #wait(events: number): Promise<number> {
    const wait = waitForEvents(this.fd, events, () => this.#isEnding).finally(() => this.#waits.delete(wait));
    this.#waits.add(wait);
    return wait;
  }
}
