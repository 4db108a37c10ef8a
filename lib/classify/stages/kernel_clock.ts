import type { StageLine } from "./clues.ts";
import { KERNEL } from "./ranks.ts";

const SECOND = 1e6;
/** A kernel stamp up to this belongs to a boot, even without a banner. */
export const EARLY = 10 * SECOND;

/** The kernel's stamps in one boot. */
export class KernelClock {
  /** A command or a second console may print the kernel's buffer again. */
  mayReplay = false;
  /** The last line is from such a buffer. */
  isReplay = false;
  highest = -1;
  last = -1;

  replays({ uptime }: StageLine, rank: number): boolean {
    if (!this.mayReplay || uptime < 0 || uptime >= this.highest && rank <= KERNEL) return false;
    // What is printed again runs forward. A second fall is a reset in the middle of it.
    if (this.isReplay && uptime < this.last - 2 * SECOND) return false;
    // On a quiet console, most of the buffer has not been seen before.
    return uptime <= this.highest || rank > KERNEL && (this.isReplay || uptime <= EARLY);
  }

  /** Works out `isReplay` for a line. */
  open(line: StageLine, rank: number): void {
    this.isReplay = this.replays(line, rank);
    if (line.uptime >= 0 && !this.isReplay) this.mayReplay = false;
  }

  /** Whether the stamp is from a kernel that has started anew. A small fall says so only if a reset is likely. */
  hasRestarted(uptime: number, isLikely: boolean): boolean {
    const fall = uptime < 0 ? 0 : this.highest - uptime;
    return isLikely ? fall > SECOND || fall > 0 && uptime < SECOND : fall > EARLY && uptime < EARLY / 2;
  }

  note(uptime: number): void {
    this.last = uptime;
    if (uptime > this.highest) this.highest = uptime;
  }
}
