/** One input of a comparison, held in memory. */
import { UserError } from "../../base/errors/user_error.ts";
import { type Mark, signatureOfMark } from "../check/mark.ts";
import { fingerprint } from "../lines/fingerprint.ts";
import { statementOf } from "../lines/message.ts";
import type { Moment } from "../lines/moment.ts";
import type { Boot } from "../profile/boot_profile.ts";
import { ALL_UNITS, profileBatches, type ProfileOptions } from "../profile/profiler.ts";
import { timingRules } from "../profile/timing_rules.ts";
import type { Batches, Level } from "../../record/record.ts";
import type { LineRef } from "./comparison.ts";

/** A line that is not blank. */
export interface Line {
  readonly n: number;
  readonly index: number;
  readonly t: number | undefined;
  readonly message: string;
  /** The same number for lines that mean the same. A problem's is its signature. */
  key: number;
  /** It only shows that something is still going on. */
  readonly isProgress: boolean;
  readonly stage: string | undefined;
  /** Set if the line is a problem. */
  readonly level: Level | undefined;
}

/** One boot. */
export interface Run {
  readonly file: string;
  readonly boot: Boot;
  /** Up to the next boot, or to the line that `--to` matched. */
  readonly lines: readonly Line[];
}

export interface Log {
  readonly file: string;
  /** The boots of its main source. */
  readonly runs: readonly Run[];
  /** The boots of other sources. Their lines are compared, but they are no further runs of the same thing. */
  readonly others: readonly Run[];
  readonly omittedBoots: number;
}

export function refTo({ file }: Run, { n, message }: Line): LineRef {
  return { file, n, text: message };
}

/** The position of the first line whose index is `index` or more. */
export function positionOf(lines: readonly Line[], index: number): number {
  let [low, high] = [0, lines.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (lines[middle].index < index) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Reads one input. */
export async function readLog(file: string, batches: Batches, options: ProfileOptions): Promise<Log> {
  const { rules = timingRules() } = options;
  const bySource = new Map<string | undefined, Line[]>();
  const problems: [Line, Mark][] = [];
  const onLine = ({ record, index, t }: Moment, finding: Mark | undefined): void => {
    const message = statementOf(record);
    if (message === "") return;
    const lines = bySource.get(record.src) ?? bySource.set(record.src, []).get(record.src)!;
    const isProgress = finding === undefined && rules.progress.some((regex) => regex.test(message));
    const key = fingerprint(message);
    const line = { n: record.n, index, t, message, key, isProgress, stage: record.stage, level: finding?.level };
    lines.push(line);
    if (finding !== undefined) problems.push([line, finding]);
  };
  const limits = { gaps: 0, problems: 0, units: ALL_UNITS };
  const { boots, omittedBoots } = await profileBatches(batches, { ...options, limits, onLine });
  if (boots.length === 0) throw new UserError(options.from ? `no line of ${file} matches --from` : `${file} is empty`);
  // Only now has each one's trace been read.
  for (const [line, finding] of problems) line.key = parseInt(signatureOfMark(finding), 16);

  const all = boots.map((boot): Run => {
    const lines = bySource.get(boot.src) ?? [];
    const last = options.to === undefined ? boot.last : boot.end;
    return { file, boot, lines: lines.slice(positionOf(lines, boot.first.index), positionOf(lines, last.index + 1)) };
  });
  const rank = ({ stages, lines }: Boot): number => stages.length * 1e9 + lines;
  const { src } = boots.reduce((main, boot) => rank(boot) > rank(main) ? boot : main);
  const isMain = ({ boot }: Run): boolean => boot.src === src;
  return { file, runs: all.filter(isMain), others: all.filter((run) => !isMain(run)), omittedBoots };
}
