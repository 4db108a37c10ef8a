import { parseTime } from "../../base/time/wall_time.ts";
import { type Batch, type Batches, isShown, type LogRecord } from "../../record/record.ts";
import { settlePartials } from "../../record/settle_partials.ts";
import { Checker, type CheckOptions } from "../check/checker.ts";
import { type BootCheck, isBad } from "../check/log_check.ts";
import type { Mark } from "../check/mark.ts";
import { type BootSettings, BootTracker } from "./boot_tracker.ts";
import type { Moment } from "../lines/moment.ts";
import type { Boot, Limits, Profile } from "./boot_profile.ts";
import { type TimingRules, timingRules } from "./timing_rules.ts";

/** What to measure. */
export interface ProfileOptions {
  /** The unit and advice rules; the built-in ones by default. */
  readonly rules?: TimingRules;
  /** A boot begins at its first line that matches, instead of its first line. */
  readonly from?: RegExp;
  /** A boot ends at its first line that matches, instead of the login prompt. */
  readonly to?: RegExp;
  /** Also looks for known causes of delay. */
  readonly advice?: boolean;
  /** The console's rate, which counts before the capture's and the log's own word. */
  readonly baud?: number;
  readonly limits?: Partial<Limits>;
  /** For the check, which gives each boot its outcome and its problems. */
  readonly check?: CheckOptions;
  /** Hears of each line, with the place and time that the profile gives it, and the check's finding if it is one. */
  readonly onLine?: (line: Moment, finding: Mark | undefined) => void;
  /** Hears of each boot past the limit, which the profile leaves out. */
  readonly onOmitted?: (boot: Boot) => void;
}

export const MAX_BOOTS = 2000;
/** A limit that leaves out no unit of a real boot, even with `initcall_debug`. */
export const ALL_UNITS = 10_000;
const DEFAULT_LIMITS: Limits = { gaps: 10, units: 100, problems: 50 };
/** Lines before the first banner are taken for unknown firmware, unless they go on for longer than this. */
const MAX_LEAD_IN_SECONDS = 60;

/** The lines of one source in one run. */
interface Lane {
  run: string | undefined;
  readonly src: string | undefined;
  tracker: BootTracker;
  /** How many boots had begun with this one. */
  ordinal: number;
  boot: number | undefined;
  /** Added to `t`, so that time runs on through joined runs. */
  offset: number;
  isJoined: boolean;
  lastTimed: Moment | undefined;
}

function keyOf({ run, src, boot }: Pick<Boot, "run" | "src" | "boot">): string {
  // The check numbers a crash that stands in no boot.
  return `${run}\n${src}\n${boot ?? 1}`;
}

/** A log that just ends may only have been cut short, and one that reached the line of `to` needs no more. */
function hasDied({ endedBy }: Boot, { outcome, sure, cause, stall }: BootCheck): boolean {
  if (outcome !== "stalled") return isBad(outcome);
  return endedBy !== "match" &&
    (sure || cause !== null || stall?.waitingFor !== undefined || stall?.mayBeConsole === true);
}

function withCheck(boot: Boot, check: BootCheck | undefined): Boot {
  return { ...boot, check, advice: check !== undefined && hasDied(boot, check) ? [] : boot.advice };
}

/**
 * Finds how each boot went and where its time went, in one pass and flat memory. Push classified batches, then call
 * `finish`. Each source of each run has its own boots. Runs that are no boots, such as calls of a logger, are joined.
 */
export class Profiler {
  /** It has had the same lines. */
  readonly checker: Checker;
  readonly #settings: BootSettings;
  readonly #baud: number | undefined;
  readonly #onLine: ProfileOptions["onLine"];
  readonly #onOmitted: ProfileOptions["onOmitted"];
  /** The findings among the lines of one batch. */
  readonly #findings = new Map<LogRecord, Mark>();
  readonly #boots: Boot[] = [];
  readonly #lanes = new Map<string, Lane>();
  readonly #latestOfSource = new Map<string | undefined, Lane>();
  readonly #portBauds = new Map<string | undefined, number>();
  #lane: Lane | undefined;
  #index = 0;
  #begun = 0;

  constructor(options: ProfileOptions = {}) {
    const { rules = timingRules(), from, to, advice = false } = options;
    this.#settings = { rules, from, to, advice, limits: { ...DEFAULT_LIMITS, ...options.limits } };
    this.#baud = options.baud;
    this.#onLine = options.onLine;
    this.#onOmitted = options.onOmitted;
    const onFinding = (mark: Mark, isRemark: boolean): void => {
      const { record } = mark.line;
      // What a harness reports is no problem of a boot.
      if (!isRemark || record.boot === undefined) this.#findings.set(record, mark);
    };
    this.checker = new Checker({ ...options.check, onFinding });
  }

  push(batch: Batch): void {
    this.#findings.clear();
    this.checker.push(batch);
    for (const record of batch) {
      if (record.kind === undefined) this.#addLine(record, this.#index++);
      else if (isShown(record) && record.kind !== "partial") this.#addOther(record, this.#index++);
    }
  }

  finish(): Profile {
    for (const lane of this.#lanes.values()) this.#close(lane);
    this.#lanes.clear();
    return this.snapshot();
  }

  /** The profile of the lines so far. More may be pushed afterwards. */
  snapshot(): Profile {
    const open = [...this.#lanes.values()].filter(({ ordinal }) => ordinal <= MAX_BOOTS);
    const all = [...this.#boots, ...open.flatMap((lane) => this.#bootOf(lane) ?? [])];
    const checks = new Map(this.checker.boots().map((check) => [keyOf(check), check]));
    // Beside a real boot, what is no boot is a logger's remark or the like.
    const booted = new Set(all.filter((boot) => boot.stages.length > 0).map((boot) => boot.src));
    const boots = all.filter((boot) => boot.boot !== undefined || !booted.has(boot.src));
    return {
      boots: boots.sort((a, b) => a.first.index - b.first.index).map((boot) =>
        withCheck(boot, checks.get(keyOf(boot)))
      ),
      omittedBoots: Math.max(0, this.#begun - MAX_BOOTS),
    };
  }

  #addLine(record: LogRecord, index: number): void {
    let lane = this.#lane;
    if (lane === undefined || lane.run !== record.run || lane.src !== record.src) {
      lane = this.#lane = this.#laneOf(record);
    }
    const line: Moment = { record, index, t: record.t === undefined ? undefined : record.t + lane.offset };
    const boot = record.boot ?? (record.stage === undefined ? lane.boot : lane.boot ?? 1);
    if (boot !== lane.boot) return this.#beginBoot(lane, line);
    if (line.t !== undefined) lane.lastTimed = line;
    const finding = this.#findings.size === 0 ? undefined : this.#findings.get(record);
    lane.tracker.add(line, finding);
    this.#onLine?.(line, finding);
  }

  #beginBoot(lane: Lane, { record, index, t }: Moment): void {
    const leadIn = (t ?? 0) - (lane.tracker.origin ?? Infinity);
    const isChosenStart = this.#settings.from !== undefined && lane.tracker.hasBegun && !lane.isJoined;
    // What stands before a second boot is the end of the first, though it may have no banner.
    if (lane.boot !== undefined || (record.boot ?? 1) > 1) {
      this.#close(lane);
      Object.assign(lane, this.#newTracker());
    } else if (!isChosenStart && (lane.isJoined || leadIn > MAX_LEAD_IN_SECONDS)) {
      lane.tracker = new BootTracker(this.#settings);
      lane.offset = 0;
    }
    lane.boot = record.boot ?? 1;
    lane.tracker.boot = lane.boot;
    this.#addLine(record, index);
  }

  #addOther(record: LogRecord, index: number): void {
    if (record.kind === "marker") this.#lane?.tracker.mark({ record, index, t: record.t });
    const baud = record.kind === "event" ? (record.data as { baud?: unknown } | null | undefined)?.baud : undefined;
    if (typeof baud === "number" && baud > 0) this.#portBauds.set(record.src, baud);
  }

  #laneOf(record: LogRecord): Lane {
    const { run, src } = record;
    const key = `${run}\n${src}`;
    const lane = this.#lanes.get(key) ?? this.#joinedLane(record) ??
      { run, src, ...this.#newTracker(), boot: undefined, offset: 0, isJoined: false, lastTimed: undefined };
    this.#lanes.set(key, lane);
    if (this.#lanes.size > MAX_BOOTS) this.#closeOldest();
    this.#latestOfSource.set(src, lane);
    return lane;
  }

  /** The lane that a new run carries on: its source's latest, if that is no boot and the clock has not gone back. */
  #joinedLane(record: LogRecord): Lane | undefined {
    const lane = this.#latestOfSource.get(record.src);
    const before = lane?.lastTimed;
    if (lane === undefined || lane.boot !== undefined || before?.record.time === undefined) return undefined;
    const pause = record.time === undefined ? NaN : (parseTime(record.time) - parseTime(before.record.time)) / 1e6;
    if (!(pause >= 0)) return undefined;
    this.#lanes.delete(`${lane.run}\n${lane.src}`);
    return Object.assign(lane, { run: record.run, offset: before.t! + pause - (record.t ?? 0), isJoined: true });
  }

  #newTracker(): Pick<Lane, "tracker" | "ordinal"> {
    return { tracker: new BootTracker(this.#settings), ordinal: ++this.#begun };
  }

  #bootOf({ tracker, src }: Lane): Boot | undefined {
    return tracker.finish(this.#baud ?? this.#portBauds.get(src));
  }

  #closeOldest(): void {
    const [[key, lane]] = this.#lanes;
    this.#close(lane);
    this.#lanes.delete(key);
    if (this.#latestOfSource.get(lane.src) === lane) this.#latestOfSource.delete(lane.src);
  }

  #close(lane: Lane): void {
    const boot = this.#bootOf(lane);
    if (boot === undefined) return;
    if (lane.ordinal > MAX_BOOTS) return this.#onOmitted?.(boot);
    // A line's text is a slice that keeps its whole read alive, and a copy is not.
    this.#boots.push(structuredClone(boot));
  }
}

/** Profiles a whole stream of classified records. */
export async function profileBatches(batches: Batches, options: ProfileOptions = {}): Promise<Profile> {
  const profiler = new Profiler(options);
  for await (const batch of settlePartials(batches)) profiler.push(batch);
  return profiler.finish();
}
