import { isAtLeast, type Level, LEVELS } from "../../record/record.ts";
import type { Finding, LogCheck, ShownLine } from "./log_check.ts";
import { type Mark, shownLine, signatureOfMark } from "./mark.ts";

/** For each level, so that a flood of warnings leaves room for the panic. */
const MOST_FINDINGS = 10_000;

interface Tally {
  readonly line: ShownLine;
  level: Level;
  count: number;
}

type Findings = Pick<LogCheck, "findings" | "omittedLevel">;

function worstFirst(a: Finding, b: Finding): number {
  return LEVELS.indexOf(a.level) - LEVELS.indexOf(b.level) || a.index - b.index;
}

/** The findings of two tables as one list. */
export function joinFindings(a: Findings, b: Findings): Findings {
  const omittedLevel = LEVELS.find((level) => level === a.omittedLevel || level === b.omittedLevel);
  return { findings: [...a.findings, ...b.findings].sort(worstFirst), omittedLevel };
}

/** Folds the warnings and errors of a log by their signatures. */
export class FindingTable {
  readonly #known: ReadonlySet<string>;
  #tallies = new Map<string, Tally>();
  #sizes: Partial<Record<Level, number>> = {};
  #omittedLevel: Level | undefined;

  constructor(known: ReadonlySet<string>) {
    this.#known = known;
  }

  add(mark: Mark): void {
    const { level } = mark;
    if (level === undefined) return;
    const signature = signatureOfMark(mark);
    const tally = this.#tallies.get(signature);
    const size = this.#sizes[level] ?? 0;
    if (tally !== undefined) {
      tally.count++;
      if (isAtLeast(level, tally.level)) tally.level = level;
    } else if (size < MOST_FINDINGS) {
      this.#tallies.set(signature, { line: shownLine(mark.line), level, count: 1 });
      this.#sizes[level] = size + 1;
    } else if (!this.#known.has(signature) && !isAtLeast(this.#omittedLevel, level)) {
      this.#omittedLevel = level;
    }
  }

  /** The findings so far, with the `open` marks whose traces are still coming. The table stays as it is. */
  findings(open: readonly Mark[], deadly: ReadonlySet<string>): Findings {
    const table = open.length === 0 ? this : this.#with(open);
    const findings = Array.from(table.#tallies, ([signature, { line, level, count }]): Finding => (
      { ...line, level, count, signature, known: this.#known.has(signature), deadly: deadly.has(signature) }
    ));
    return { findings: findings.sort(worstFirst), omittedLevel: table.#omittedLevel };
  }

  #with(marks: readonly Mark[]): FindingTable {
    const copy = new FindingTable(this.#known);
    copy.#tallies = new Map(Array.from(this.#tallies, ([signature, tally]) => [signature, { ...tally }]));
    copy.#sizes = { ...this.#sizes };
    copy.#omittedLevel = this.#omittedLevel;
    for (const mark of marks) copy.add(mark);
    return copy;
  }
}
