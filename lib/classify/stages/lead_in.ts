import type { StageLine } from "./clues.ts";

/** So many unknown lines before the first sign of a loader are its own. More are the tail of something else. */
const MOST_UNKNOWN = 40;
/** What came longer ago than this many seconds, with nothing of a loader in it, was noise at power-on. */
const SILENCE = 3;

/** The lines since a reset, or since the log's start, of which nothing has been said yet. */
export class LeadIn {
  /** The number of the first; 0 if there is none. */
  from = 0;
  lines = 0;
  /** The first that has a loader's vocabulary; 0 if there is none. */
  hinted = 0;
  private seconds = NaN;

  add(line: StageLine, isLoaders: boolean): void {
    this.reach(line);
    this.from ||= line.n;
    if (isLoaders) this.hinted ||= line.n;
    this.lines++;
  }

  /** Where the loader began, if `line` shows that there is one. */
  start(line: StageLine): number {
    this.reach(line);
    const known = this.hinted || line.n;
    return this.from > 0 && known - this.from <= MOST_UNKNOWN ? this.from : known;
  }

  /** What came so far was not the loader's. */
  clear(): void {
    this.from = this.lines = this.hinted = 0;
  }

  private reach({ seconds }: StageLine): void {
    if (this.hinted === 0 && seconds - this.seconds > SILENCE) this.clear();
    this.seconds = seconds;
  }
}
