import { LEVELS, type LogRecord } from "../record/record.ts";
import { fingerprint } from "./fingerprint.ts";
import { messageOf } from "./message.ts";
import { type Moment, quoteOf } from "./moment.ts";
import type { Problem } from "./profile.ts";

type Tally = { -readonly [Key in keyof Problem]: Problem[Key] };

/** Whether a line is a warning or worse, and not the body of a block. */
export function isProblem({ level, block, n }: LogRecord): boolean {
  return (level === "error" || level === "warn" || level === "fatal") && (block === undefined || block === n);
}

/** Collects problems, and folds repeats. */
export class ProblemTracker {
  count = 0;
  readonly #limit: number;
  /** A table for each level, so that a flood of warnings leaves room for the panic. */
  readonly #byLevel = new Map<string, Map<number, Tally>>();

  constructor(limit: number) {
    this.#limit = limit;
  }

  add(line: Moment, isLate: boolean): void {
    if (!isProblem(line.record)) return;
    this.count++;
    if (this.#limit === 0) return;
    const level = line.record.level!;
    const seen = this.#byLevel.get(level) ?? this.#byLevel.set(level, new Map()).get(level)!;
    const key = fingerprint(messageOf(line.record), Number(isLate));
    const known = seen.get(key);
    if (known !== undefined) known.count++;
    else if (seen.size < this.#limit) {
      seen.set(key, { level, count: 1, ...quoteOf(line), late: isLate || undefined });
    }
  }

  problems(): Problem[] {
    const rank = (problem: Problem): number => LEVELS.indexOf(problem.level) + (problem.late ? LEVELS.length : 0);
    return [...this.#byLevel.values()].flatMap((seen) => [...seen.values()]).sort((a, b) => rank(a) - rank(b));
  }
}
