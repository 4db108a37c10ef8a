import type { TimeLimit } from "../../base/regex/time_limit.ts";
import { eachInTime } from "../../classify/each_in_time.ts";
import type { CheckSection } from "../../classify/rules/check_rule.ts";
import { type Batch, type Batches, isAtLeast, isShown, type LogRecord } from "../../record/record.ts";
import type { Moment } from "../lines/moment.ts";
import type { WatchSettings } from "./boot_watch.ts";
import { withFalseStarts } from "./false_starts.ts";
import { FindingTable, joinFindings } from "./finding_table.ts";
import { Lane } from "./lane.ts";
import { type BootCheck, endOf, type LogCheck, worstBoot } from "./log_check.ts";
import { type Mark, markOf } from "./mark.ts";
import { SignFinder } from "./sign_finder.ts";
import type { Verdict } from "./verdict.ts";

/** What the check is told beyond the built-in rules. */
export interface CheckOptions {
  /** The `check` rules of users' rule files. */
  readonly rules?: CheckSection;
  /** The signatures that were accepted. */
  readonly known?: ReadonlySet<string>;
  /** A boot is up at its first line that matches, instead of at a login, a shell or an application. */
  readonly up?: RegExp;
  /** Hears of each finding at its line, before its trace has come. `isRemark` says that a harness wrote it. */
  readonly onFinding?: (mark: Mark, isRemark: boolean) => void;
  /** Stops a user's regex that does not end. */
  readonly timeLimit?: TimeLimit;
  readonly warn?: (message: string) => void;
}

/** Past this many, a boot is kept only if none before it ended alike, and past twice as many, in its outcome. */
const MOST_BOOTS = 2000;
/** Each call of `l2h-log` is a run, so old ones must be closed. */
const MOST_LANES = 256;
const NO_RULES: CheckSection = [];

/** Where lines are missing, silence proves nothing. */
function inFilteredLog(boot: BootCheck): BootCheck {
  if (boot.stall === undefined || boot.cause !== null || boot.ended !== undefined) return boot;
  return { ...boot, sure: false, stall: { mayBeConsole: false, mayBeFiltered: true } };
}

/**
 * Says whether each boot of a log came up, and if not, why. It makes one pass, in flat memory, and works in a browser.
 * Push classified batches, partials included, and ask for the `result` at any time.
 */
export class Checker {
  readonly #options: CheckOptions;
  readonly #settings: WatchSettings;
  /** What a harness reports is no finding about a board, but it is all that a log without a boot has. */
  readonly #remarks: FindingTable;
  readonly #lanes = new Map<string, Lane>();
  readonly #boots: BootCheck[] = [];
  readonly #ends = new Set<string>();
  readonly #deadly = new Set<string>();
  #latest: { readonly run: string | undefined; readonly src: string | undefined; readonly lane: Lane } | undefined;
  #omittedBoots = 0;
  #index = 0;
  #highestN = 0;

  constructor(options: CheckOptions = {}) {
    const { rules = NO_RULES, known = new Set(), up, onFinding } = this.#options = options;
    this.#settings = { finder: SignFinder.for(rules), findings: new FindingTable(known), up, onFinding };
    this.#remarks = new FindingTable(known);
  }

  push(batch: Batch): void {
    const { finder } = this.#settings;
    const { timeLimit, rules, warn } = this.#options;
    finder.open(batch);
    if (timeLimit !== undefined && rules?.length) {
      eachInTime(batch, (record, at) => this.#add(record, at), timeLimit, finder.watch, warn);
    } else {
      for (let at = 0; at < batch.length; at++) this.#add(batch[at], at);
    }
  }

  /** The boots so far. It is much cheaper than the whole `result`. */
  boots(): BootCheck[] {
    return this.#withOpen(this.#openVerdicts());
  }

  /** The answer, if the log ended here. More lines may be pushed afterwards. */
  result(): LogCheck {
    const open = this.#openVerdicts();
    const boots = this.#withOpen(open);
    const deadly = new Set([...this.#deadly, ...open.flatMap((verdict) => verdict.deadly)]);
    const own = this.#settings.findings.findings([...this.#lanes.values()].flatMap((lane) => lane.tracing), deadly);
    return {
      outcome: worstBoot(boots)?.outcome ?? null,
      boots,
      omittedBoots: this.#omittedBoots,
      ...boots.length > 0 ? own : joinFindings(own, this.#remarks.findings([], deadly)),
    };
  }

  #add(record: LogRecord, at: number): void {
    const { kind } = record;
    if (kind !== undefined && kind !== "partial") return this.#addOther(record);
    const { finder } = this.#settings;
    const signs = finder.signsOf(record, at);
    const line: Moment = { record, index: this.#index, t: record.t };
    const lane = this.#laneOf(record);
    const isHarness = record.tag !== undefined && finder.lineOf(record).isTagged ||
      signs.some(({ rule }) => rule.role === "harness");
    if (kind === "partial") return isHarness ? undefined : lane.addPartial(line, signs);
    this.#index++;
    if (record.n > this.#highestN) this.#highestN = record.n;
    if (!isHarness) return lane.add(line, signs);
    lane.addRemark(line);
    const isRemark = isAtLeast(record.level, "warn") && (record.block ?? record.n) === record.n;
    if (!isRemark) return;
    const mark = markOf(line, undefined, record.level);
    this.#remarks.add(mark);
    this.#options.onFinding?.(mark, true);
  }

  #addOther(record: LogRecord): void {
    if (!isShown(record)) return;
    const event: Moment = { record, index: this.#index++, t: record.t };
    const data = record.data as { event?: unknown; n?: unknown; awaited?: unknown } | null | undefined;
    if (record.kind !== "event" || data?.event !== "ended") return;
    const lanes = [...this.#lanes].filter(([key]) => key.startsWith(`${record.run}\n`)).map(([, lane]) => lane);
    for (const lane of lanes.length > 0 ? lanes : [this.#laneOf(record)]) {
      lane.endCapture(event, typeof data.n === "number" ? data.n : undefined, data.awaited !== undefined);
    }
  }

  #laneOf({ run, src }: LogRecord): Lane {
    const latest = this.#latest;
    if (latest !== undefined && latest.run === run && latest.src === src) return latest.lane;
    const key = `${run}\n${src}`;
    const lane = this.#lanes.get(key) ?? new Lane(this.#settings, (verdict) => this.#keep(verdict));
    this.#lanes.delete(key);
    this.#lanes.set(key, lane);
    if (this.#lanes.size > MOST_LANES) {
      const [oldest] = this.#lanes.keys();
      this.#lanes.get(oldest)!.end();
      this.#lanes.delete(oldest);
    }
    this.#latest = { run, src, lane };
    return lane;
  }

  #keep(verdict: Verdict | undefined): void {
    if (verdict === undefined) return;
    const { check, deadly } = verdict;
    const count = this.#boots.length;
    if (count >= MOST_BOOTS && this.#ends.has(count < 2 * MOST_BOOTS ? endOf(check) : check.outcome)) {
      this.#omittedBoots++;
      return;
    }
    this.#ends.add(endOf(check)).add(check.outcome);
    for (const signature of deadly) this.#deadly.add(signature);
    // A line's text is a slice that keeps its whole read alive, and a copy is not.
    this.#boots.push(structuredClone(check));
  }

  #openVerdicts(): Verdict[] {
    return [...this.#lanes.values()].flatMap((lane) => lane.verdicts()).filter((verdict) => verdict !== undefined);
  }

  #withOpen(open: readonly Verdict[]): BootCheck[] {
    const all = [...this.#boots, ...open.map(({ check }) => check)];
    const boots = this.#highestN > this.#index ? all.map(inFilteredLog) : all;
    return withFalseStarts(boots.sort((a, b) => a.first.index - b.first.index), this.#settings.finder.retryNames);
  }
}

/** Checks a whole stream of classified records. */
export async function checkBatches(batches: Batches | Iterable<Batch>, options?: CheckOptions): Promise<LogCheck> {
  const checker = new Checker(options);
  for await (const batch of batches) checker.push(batch);
  return checker.result();
}
