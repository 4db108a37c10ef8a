import { isAtLeast, type Level, LEVELS, type LogRecord } from "../../record/record.ts";
import { fingerprint } from "../lines/fingerprint.ts";
import { messageOf, statementOf } from "../lines/message.ts";
import { type Moment, quoteOf } from "../lines/moment.ts";
import type { Problem } from "./boot_profile.ts";

type Tally = { -readonly [Key in keyof Problem]: Problem[Key] };

/** An oops or a traceback, which is one problem of the worst level that its lines have. */
interface OpenBlock {
  readonly n: number;
  readonly isLate: boolean;
  /** The line that says what it is. */
  line: Moment;
  level: Level;
  isUnnamed: boolean;
}

/** A block that begins with a row of dashes is named by its next line. */
const RULER = /^[-=*]{8}/;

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
  #block: OpenBlock | undefined;

  constructor(limit: number) {
    this.#limit = limit;
  }

  add(line: Moment, isLate: boolean): void {
    const { level, block, n } = line.record;
    const open = this.#block;
    if (open !== undefined && block === open.n && block !== n) {
      if (isAtLeast(level, open.level)) open.level = level!;
      if (open.isUnnamed) [open.line, open.isUnnamed] = [line, false];
    } else if (isProblem(line.record)) {
      this.count++;
      if (this.#limit === 0) return;
      this.#endBlock();
      if (block === undefined) this.#tally(line, level!, isLate);
      else this.#block = { n, line, level: level!, isLate, isUnnamed: RULER.test(messageOf(line.record)) };
    }
  }

  problems(): Problem[] {
    this.#endBlock();
    const rank = (problem: Problem): number => LEVELS.indexOf(problem.level) + (problem.late ? LEVELS.length : 0);
    return [...this.#byLevel.values()].flatMap((seen) => [...seen.values()]).sort((a, b) => rank(a) - rank(b));
  }

  #endBlock(): void {
    if (this.#block !== undefined) this.#tally(this.#block.line, this.#block.level, this.#block.isLate);
    this.#block = undefined;
  }

  #tally(line: Moment, level: Level, isLate: boolean): void {
    const seen = this.#byLevel.get(level) ?? this.#byLevel.set(level, new Map()).get(level)!;
    const key = fingerprint(statementOf(line.record), Number(isLate));
    const known = seen.get(key);
    if (known !== undefined) known.count++;
    else if (seen.size < this.#limit) seen.set(key, { level, count: 1, ...quoteOf(line), late: isLate || undefined });
  }
}
