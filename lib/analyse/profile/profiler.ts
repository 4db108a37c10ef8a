import { parseTime } from "../../base/time/wall_time.ts";
import { type Batch, type Batches, isShown, type LogRecord } from "../../record/record.ts";
import { settlePartials } from "../../record/settle_partials.ts";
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
  /** Hears of each line, with the place and time that the profile gives it. */
  readonly onLine?: (line: Moment) => void;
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
  /** Undefined for a boot past the limit. */
  tracker: BootTracker | undefined;
  boot: number | undefined;
  /** Added to `t`, so that time runs on through joined runs. */
  offset: number;
  isJoined: boolean;
  lastTimed: Moment | undefined;
}

/**
 * Finds where the time went, in one pass and flat memory. Push classified batches without partials, then call
 * `finish`. Each source of each run has its own boots. Runs that are no boots, such as calls of a logger, are joined.
 */
export class Profiler {
  readonly #settings: BootSettings;
  readonly #baud: number | undefined;
  readonly #onLine: ProfileOptions["onLine"];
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
  }

  push(batch: Batch): void {
    for (const record of batch) {
      if (record.kind === undefined) this.#addLine(record, this.#index++);
      else if (isShown(record)) this.#addOther(record, this.#index++);
    }
  }

  finish(): Profile {
    for (const lane of this.#lanes.values()) this.#close(lane);
    this.#lanes.clear();
    return this.snapshot();
  }

  /** The profile of the lines so far. More may be pushed afterwards. */
  snapshot(): Profile {
    const all = [...this.#boots, ...[...this.#lanes.values()].flatMap((lane) => this.#bootOf(lane) ?? [])];
    // Beside a real boot, what is no boot is a logger's remark or the like.
    const booted = new Set(all.filter((boot) => boot.stages.length > 0).map((boot) => boot.src));
    const boots = all.filter((boot) => boot.boot !== undefined || !booted.has(boot.src));
    return {
      boots: boots.sort((a, b) => a.first.index - b.first.index),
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
    lane.tracker?.add(line);
    this.#onLine?.(line);
  }

  #beginBoot(lane: Lane, { record, index, t }: Moment): void {
    const leadIn = (t ?? 0) - (lane.tracker?.origin ?? Infinity);
    const isChosenStart = this.#settings.from !== undefined && lane.tracker?.hasBegun && !lane.isJoined;
    // What stands before a second boot is the end of the first, though it may have no banner.
    if (lane.boot !== undefined || (record.boot ?? 1) > 1) {
      this.#close(lane);
      lane.tracker = this.#newTracker();
    } else if (lane.tracker && !isChosenStart && (lane.isJoined || leadIn > MAX_LEAD_IN_SECONDS)) {
      lane.tracker = new BootTracker(this.#settings);
      lane.offset = 0;
    }
    lane.boot = record.boot ?? 1;
    if (lane.tracker) lane.tracker.boot = lane.boot;
    this.#addLine(record, index);
  }

  #addOther(record: LogRecord, index: number): void {
    if (record.kind === "marker") this.#lane?.tracker?.mark({ record, index, t: record.t });
    const baud = record.kind === "event" ? (record.data as { baud?: unknown } | null | undefined)?.baud : undefined;
    if (typeof baud === "number" && baud > 0) this.#portBauds.set(record.src, baud);
  }

  #laneOf(record: LogRecord): Lane {
    const { run, src } = record;
    const key = `${run}\n${src}`;
    const lane = this.#lanes.get(key) ?? this.#joinedLane(record) ??
      { run, src, tracker: this.#newTracker(), boot: undefined, offset: 0, isJoined: false, lastTimed: undefined };
    if (lane.tracker === undefined) return lane;
    this.#lanes.set(key, lane);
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

  #newTracker(): BootTracker | undefined {
    return ++this.#begun > MAX_BOOTS ? undefined : new BootTracker(this.#settings);
  }

  #bootOf(lane: Lane): Boot | undefined {
    return lane.tracker?.finish(this.#baud ?? this.#portBauds.get(lane.src));
  }

  #close(lane: Lane): void {
    const boot = this.#bootOf(lane);
    // A line's text is a slice that keeps its whole read alive, and a copy is not.
    if (boot !== undefined) this.#boots.push(structuredClone(boot));
  }
}

/** Profiles a whole stream of classified records. */
export async function profileBatches(batches: Batches, options: ProfileOptions = {}): Promise<Profile> {
  const profiler = new Profiler(options);
  for await (const batch of settlePartials(batches)) profiler.push(batch);
  return profiler.finish();
}
