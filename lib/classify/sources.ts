/** What the classifier remembers, kept apart for each source of each run. */
import type { Level, LogRecord } from "../record/record.ts";
import { BlockTracker } from "./block_tracker.ts";
import { LineTimer } from "./line_timer.ts";
import { StageTracker } from "./stage_tracker.ts";

/** Each call of `l2h-log` is a run, so old ones must be forgotten. */
const MOST_SOURCES = 1024;

export class Source {
  readonly stages: StageTracker;
  readonly blocks: BlockTracker = new BlockTracker();
  readonly timer: LineTimer = new LineTimer();
  /** The class that a rule left for the lines after its own. */
  laterClass: string | undefined = undefined;
  /** The first line of the last block that came with the input, and what it was given. */
  givenBlock: { readonly n: number; readonly level: Level | undefined; readonly class: string | undefined } | undefined;

  constructor(readonly run: string | undefined, readonly src: string | undefined, earlierBoots: number) {
    this.stages = new StageTracker(earlierBoots);
  }
}

export class Sources {
  readonly #all = new Map<string, Source>();
  #last: Source | undefined;

  /** A marker names no source, and goes with the last one of its run. */
  of({ run, src, kind }: LogRecord): Source {
    const last = this.#last;
    if (last !== undefined && last.run === run && (last.src === src || src === undefined && kind === "marker")) {
      return last;
    }
    const key = `${run}\n${src}`;
    let source = this.#all.get(key);
    if (source === undefined) {
      // Captures of one board that were joined count their boots on.
      let earlierBoots = 0;
      for (const other of this.#all.values()) {
        if (other.src === src) earlierBoots = Math.max(earlierBoots, other.stages.boot ?? 0);
      }
      this.#all.set(key, source = new Source(run, src, earlierBoots));
      if (this.#all.size > MOST_SOURCES) this.#all.delete(this.#all.keys().next().value!);
    }
    return this.#last = source;
  }
}
