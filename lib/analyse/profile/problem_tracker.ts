import { LEVELS } from "../../record/record.ts";
import { type Mark, signatureOfMark } from "../check/mark.ts";
import { quoteOf } from "../lines/moment.ts";
import type { Problem } from "./boot_profile.ts";

type Tally = { -readonly [Key in keyof Problem]: Problem[Key] };
/** A table for each level, so that a flood of warnings leaves room for the panic. */
type Tables = Map<string, Map<string, Tally>>;

/** A signature may take in the top of a trace, which comes some lines later. So the latest few wait to be folded. */
const MOST_WAITING = 16;

/** Counts the check's findings for one boot. */
export class ProblemTracker {
  count = 0;
  readonly #limit: number;
  readonly #tables: Tables = new Map();
  readonly #waiting: [finding: Mark, isLate: boolean][] = [];

  constructor(limit: number) {
    this.#limit = limit;
  }

  add(finding: Mark, isLate: boolean): void {
    this.count++;
    if (this.#limit > 0 && this.#waiting.push([finding, isLate]) > MOST_WAITING) {
      this.#tally(this.#tables, ...this.#waiting.shift()!);
    }
  }

  problems(): Problem[] {
    const tables = structuredClone(this.#tables);
    for (const waiting of this.#waiting) this.#tally(tables, ...waiting);
    const rank = (problem: Problem): number => LEVELS.indexOf(problem.level) + (problem.late ? LEVELS.length : 0);
    return [...tables.values()].flatMap((seen) => [...seen.values()]).sort((a, b) => rank(a) - rank(b));
  }

  #tally(tables: Tables, finding: Mark, isLate: boolean): void {
    const [level, signature] = [finding.level!, signatureOfMark(finding)];
    const seen = tables.get(level) ?? tables.set(level, new Map()).get(level)!;
    const key = `${signature} ${isLate}`;
    const known = seen.get(key);
    if (known !== undefined) known.count++;
    else if (seen.size < this.#limit) {
      seen.set(key, { level, count: 1, ...quoteOf(finding.line), signature, late: isLate || undefined });
    }
  }
}
