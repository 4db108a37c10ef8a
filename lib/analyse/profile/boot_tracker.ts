import type { Mark } from "../check/mark.ts";
import { AdviceTracker } from "./advice_tracker.ts";
import { GapTracker } from "./gap_tracker.ts";
import { isBlank } from "../lines/message.ts";
import { type Moment, placeOf, type Quote, quoteOf, roundSeconds } from "../lines/moment.ts";
import { isRelayedKernel } from "../lines/relayed_kernel.ts";
import { ProblemTracker } from "./problem_tracker.ts";
import type { Boot, Limits, StageSpan, Timing } from "./boot_profile.ts";
import { StageTracker } from "./stage_timer.ts";
import type { TimingRules } from "./timing_rules.ts";
import { UnitTracker } from "./unit_tracker.ts";

/** What is measured, and how much of it is kept. */
export interface BootSettings {
  readonly rules: TimingRules;
  readonly limits: Limits;
  readonly advice: boolean;
  readonly from?: RegExp;
  readonly to?: RegExp;
}

const MAX_MARKERS = 100;
const WHOLE_SECOND = /\.0{6}/;
const KERNEL_STAMP = /^[^[]{0,24}\[\s*\d+\.\d{6}\]/;

/** Follows one boot from its first line to its end, and then notes what else happens before the next. */
export class BootTracker {
  /** The `boot` of its records, once one has said. */
  boot: number | undefined;
  /** The `t` of its first line that has one. */
  origin: number | undefined;
  readonly #settings: BootSettings;
  readonly #stages = new StageTracker();
  readonly #laterStages = new StageTracker();
  readonly #gaps: GapTracker;
  readonly #units: UnitTracker;
  readonly #problems: ProblemTracker;
  readonly #advice: AdviceTracker | undefined;
  readonly #markers: Quote[] = [];
  #first: Moment | undefined;
  /** The end so far: blank lines do not count, since they may be the next boot's first. */
  #end: Moment | undefined;
  #endT: number | undefined;
  #last: Moment | undefined;
  #lines = 0;
  /** How many more lines with text lack a time than have one. */
  #untimedLead = 0;
  #isOver = false;
  #hasKernelClock = false;
  #hasFractions = false;

  constructor(settings: BootSettings) {
    this.#settings = settings;
    this.#gaps = new GapTracker(settings.limits.gaps);
    this.#units = new UnitTracker(settings.rules, settings.limits.units);
    this.#problems = new ProblemTracker(settings.limits.problems);
    this.#advice = settings.advice ? new AdviceTracker(settings.rules) : undefined;
  }

  /** Whether any line has counted yet. */
  get hasBegun(): boolean {
    return this.#first !== undefined;
  }

  /** `finding` is there if the check takes the line for a problem. */
  add(line: Moment, finding: Mark | undefined): void {
    if (this.#isOver) return this.#addLate(line, finding);
    const { record, t } = line;
    const { from, to } = this.#settings;
    const isFirst = this.#first === undefined;
    if (isFirst && from?.test(record.text) === false) return;
    this.#first ??= line;
    this.#last = line;
    this.#lines++;
    if (t !== undefined) {
      if (this.origin === undefined) {
        this.origin = t;
        this.#hasKernelClock = record.time === undefined && KERNEL_STAMP.test(record.text);
      }
      this.#hasFractions ||= t !== Math.floor(t);
    }
    // With the same pattern for both, what is measured is from one match to the next.
    this.#isOver = to === undefined ? record.stage === "login" : !(isFirst && from) && to.test(record.text);
    const blank = !this.#isOver && isBlank(record);
    const origin = this.origin ?? 0;
    this.#stages.add(line, blank);
    this.#gaps.add(line, blank, origin);
    this.#advice?.add(line);
    this.#units.endLineUnit(line, origin);
    if (blank) return;
    this.#end = line;
    if (t !== undefined || record.block === undefined) this.#untimedLead += t === undefined ? 1 : -1;
    this.#endT = t ?? this.#endT;
    this.#units.add(line, origin);
    if (finding) this.#problems.add(finding, false);
    if (this.#isOver) this.#laterStages.add(line, false);
  }

  mark(marker: Moment): void {
    if (this.#markers.length < MAX_MARKERS) this.#markers.push(quoteOf(marker));
  }

  /** The boot, once all its lines are in; undefined if it never began. `baud` is its port's rate. */
  finish(baud: number | undefined): Boot | undefined {
    if (this.#first === undefined || this.#last === undefined) return undefined;
    const end = this.#end ?? this.#last;
    const origin = this.origin;
    const total = origin === undefined ? null : roundSeconds((this.#endT ?? origin) - origin);
    // Text after the last stamp of an unfinished log, such as the capture tool's farewell, leaves nothing out.
    const isEndTimed = end.t !== undefined || (!this.#isOver && !this.#hasKernelClock);
    const stages = this.#stages.spans(origin ?? 0, isEndTimed);
    // What --from names may be a line that the kernel printed once the daemon ran.
    const isKernelLate = this.#settings.from === undefined && isRelayedKernel(this.#first);
    if (isKernelLate) stages[0] = { ...stages[0], start: null, seconds: null, atLeast: undefined, atMost: undefined };
    const timing = this.#timing(stages);
    return {
      boot: this.boot,
      run: end.record.run,
      src: end.record.src,
      total,
      atLeast: (total !== null && (!isEndTimed || isKernelLate)) || undefined,
      endedBy: !this.#isOver ? "last line" : this.#settings.to ? "match" : "prompt",
      timing,
      wholeSeconds:
        (total !== null && !this.#hasFractions && (total > 0 || WHOLE_SECOND.test(end.record.time ?? ""))) || undefined,
      lateKernelStamps: isKernelLate || undefined,
      origin: origin ?? null,
      first: placeOf(this.#first),
      end: quoteOf(end),
      last: placeOf(this.#last),
      lines: this.#lines,
      stages,
      laterStages: this.#laterStages.spans(origin ?? 0, this.#last.t !== undefined),
      gaps: this.#gaps.gaps(),
      units: this.#units.units(),
      unitCount: this.#units.count,
      unfinished: this.#units.unfinished(),
      problems: this.#problems.problems(),
      problemCount: this.#problems.count,
      advice: this.#advice?.advice(baud) ?? [],
      markers: this.#markers,
    };
  }

  #addLate(line: Moment, finding: Mark | undefined): void {
    this.#last = line;
    this.#laterStages.add(line, false);
    this.#units.addLate(line, this.origin ?? 0);
    if (finding && this.#settings.to === undefined) this.#problems.add(finding, true);
  }

  #timing(stages: readonly StageSpan[]): Timing {
    if (this.origin === undefined) return "none";
    if (this.#hasKernelClock) return "kernel";
    return this.#untimedLead > 0 || stages.some((span) => span.seconds === null && span.lines > 1) ? "partial" : "full";
  }
}
