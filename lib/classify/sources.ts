/** What the classifier remembers, kept apart for each source of each run. */
import type { Level, LogRecord } from "../record/record.ts";
import { BlockTracker } from "./block_tracker.ts";
import { LineTimer } from "./line_timer.ts";
import { PrefixLearner } from "./prefix_learner.ts";
import { StageTracker } from "./stages/stage_tracker.ts";

type Warn = (message: string) => void;

/** Each call of `l2h-log` is a run, so old ones must be forgotten. */
const MOST_SOURCES = 1024;

export class Source {
  readonly stages: StageTracker;
  readonly blocks: BlockTracker = new BlockTracker();
  readonly timer: LineTimer;
  readonly prefixes: PrefixLearner;
  /** The number of the last line that the timer has seen ahead. */
  previewed = 0;
  /** The class that a rule left for the lines after its own. */
  laterClass: string | undefined = undefined;
  /** The first line of the last block that came with the input, and what it was given. */
  givenBlock: { readonly n: number; readonly level: Level | undefined; readonly class: string | undefined } | undefined;

  constructor(
    readonly run: string | undefined,
    readonly src: string | undefined,
    readonly earlierBoots: number,
    warn: Warn,
  ) {
    this.timer = new LineTimer(warn);
    this.prefixes = new PrefixLearner();
    this.stages = new StageTracker(earlierBoots);
  }

  /** The boots so far, those of earlier runs included. */
  get boots(): number {
    return this.stages.boot ?? this.earlierBoots;
  }
}

function remember<Key>(sources: Map<Key, Source>, key: Key, source: Source): void {
  sources.set(key, source);
  if (sources.size > MOST_SOURCES) sources.delete(sources.keys().next().value!);
}

export class Sources {
  readonly #all = new Map<string, Source>();
  /** The latest run of each source. */
  readonly #latest = new Map<string | undefined, Source>();
  #last: Source | undefined;

  constructor(private readonly warn: Warn) {}

  /** Whether no later line can change the stage or the boot of any so far. */
  get areSettled(): boolean {
    return [...this.#all.values()].every(({ stages }) => stages.isSettled);
  }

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
      source = new Source(run, src, this.#latest.get(src)?.boots ?? 0, this.warn);
      remember(this.#all, key, source);
      remember(this.#latest, src, source);
    }
    return this.#last = source;
  }
}
