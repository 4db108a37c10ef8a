/** Numbers joined runs through, and places them on one clock. Works in a browser. */

interface Run {
  readonly firstN: number;
  lastN: number;
  /** Added to `n`. */
  shift: number;
  /** Added to `t`; undefined until the run's first timed line. */
  start: number | undefined;
}

/** Each `l2h-log` call is a run, so a log can hold millions. Those that have been silent longest are forgotten. */
const MOST_RUNS = 10_000;

/** Give it every line in order: first `number`, then `elapsed`. A log of one run keeps its own `n` and `t`. */
export class RunJoiner {
  readonly #runs = new Map<string | undefined, Run>();
  #id: string | undefined;
  #run: Run | undefined;
  /** The run that a line of text broke into. The reader numbers such a line on from the highest `n` so far. */
  #interrupted: Run | undefined;
  #highestOwn = 0;
  #highest = 0;
  #latest = 0;
  /** The wall clock, in microseconds, at elapsed time 0. */
  #origin: number | undefined;

  /** The line's number in the joined log. */
  number(id: string | undefined, n: number): number {
    const isStray = id === undefined && this.#id !== undefined && n === this.#highestOwn + 1;
    if (n > this.#highestOwn) this.#highestOwn = n;
    let run = id === this.#id ? this.#run : this.#runs.get(id);
    // Runs without an id, and a run that is there twice, show by a first number that comes again.
    if (run === undefined || n === run.firstN) {
      run = { firstN: n, lastN: 0, shift: 0, start: undefined };
    }
    if (run !== this.#run) {
      this.#remember(id, run);
      if (isStray) run.shift = this.#highest + 1 - n;
      // A stray line among the records of a run does not move those after it.
      else if (run !== this.#interrupted) run.shift = this.#highest - run.lastN;
      this.#interrupted = isStray ? this.#run : undefined;
      [this.#id, this.#run] = [id, run];
    }
    if (n > run.lastN) run.lastN = n;
    if (n + run.shift > this.#highest) this.#highest = n + run.shift;
    return n + run.shift;
  }

  /** Seconds since the joined log began, from the line's `t` and its `time` in microseconds, if it has one. */
  elapsed(t: number, wallMicros: number | undefined): number {
    const run = this.#run;
    if (run === undefined) return t;
    if (run.start === undefined) {
      const wallAtZero = wallMicros === undefined ? undefined : wallMicros - Math.round(t * 1e6);
      run.start = wallAtZero === undefined || this.#origin === undefined
        ? this.#latest
        : (wallAtZero - this.#origin) / 1e6;
    }
    if (wallMicros !== undefined) this.#origin ??= wallMicros - Math.round((run.start + t) * 1e6);
    this.#latest = run.start + t;
    return this.#latest;
  }

  #remember(id: string | undefined, run: Run): void {
    this.#runs.delete(id);
    this.#runs.set(id, run);
    if (this.#runs.size < 2 * MOST_RUNS) return;
    for (const old of [...this.#runs.keys()].slice(0, MOST_RUNS)) this.#runs.delete(old);
  }
}
