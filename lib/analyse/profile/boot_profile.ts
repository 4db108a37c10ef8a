/** What the analysis finds, as plain JSON. All of lib/analyse/ works in a browser. docs/profile.md describes each key. */
import type { Level } from "../../record/record.ts";
import type { BootCheck } from "../check/log_check.ts";
import type { Place, Quote } from "../lines/moment.ts";

/** One stretch of a boot in one stage, placed at its first line. A stage may have several. */
export interface StageSpan extends Place {
  /** `unknown` for what comes before the first banner. */
  readonly stage: string;
  readonly lines: number;
  /** Seconds into the boot; null, like `seconds`, if none of its lines has a time. */
  readonly start: number | null;
  readonly seconds: number | null;
  /** The line that ends it has no time, so it lasted `seconds` or more. */
  readonly atLeast?: true;
  /** With `atLeast`: the most that it can have lasted, where a later line tells. */
  readonly atMost?: number;
}

/** A wait, placed at the line before it. */
export interface Gap extends Quote {
  readonly start: number;
  readonly seconds: number;
  readonly stage?: string;
  /** The line stayed open for this long, and so is itself the wait. */
  readonly open?: true;
  /** The line that ended the wait. */
  readonly next: Quote;
  /** Where the line before is blank, the last one with text. */
  readonly textBefore?: Quote;
  /** Where `next` is blank, the first one with text. */
  readonly textAfter?: Quote;
  /** How many lines without a time came during it. */
  readonly unstamped?: number;
}

/** A service, mount, initcall or the like, placed at the line that begins it, or that reports it. */
export interface Unit extends Place {
  /** `calibrate.service`, where the log gives that much; otherwise the same as `label`. */
  readonly name: string;
  /** All that the log calls it, which may have an ellipsis in the middle. */
  readonly label: string;
  readonly kind: string;
  /** Null if its line says how long it took, but has no time. */
  readonly start: number | null;
  readonly seconds: number;
  readonly failed?: true;
  readonly end: Place;
}

/** A unit whose end is not in the log. */
export type UnfinishedUnit = Pick<Unit, keyof Place | "name" | "label" | "kind">;

/** A warning or worse, placed at its first occurrence. A block counts once. */
export interface Problem extends Quote {
  readonly level: Level;
  /** How often it came, numbers and addresses aside. */
  readonly count: number;
  /** As `l2h-check` gives it. */
  readonly signature: string;
  /** It came after the boot's end. */
  readonly late?: true;
}

/** A known cause of delay, placed at the first line that shows it. */
export interface Advice extends Quote {
  readonly id: string;
  readonly title: string;
  readonly advice: string;
  /** The seconds at stake; null if the log has no times there. */
  readonly seconds: number | null;
  /** What was waited for, longest first, or what the figure rests on. */
  readonly details: readonly string[];
}

/** Which lines have times: all stages, the kernel's own lines, some stages, or none. */
export type Timing = "full" | "kernel" | "partial" | "none";

/** One boot of one source, or the whole of a log that is no boot. */
export interface Boot {
  /** The `boot` of its records; absent if the log is no boot. */
  readonly boot?: number;
  readonly run?: string;
  readonly src?: string;
  /** How it went; absent if the log is no boot. */
  readonly check?: BootCheck;
  /** Seconds from `first` to `end`; null with no times. */
  readonly total: number | null;
  /** `end` has no time, so the boot took `total` or more. */
  readonly atLeast?: true;
  readonly endedBy: "prompt" | "match" | "last line";
  readonly timing: Timing;
  /** No stamp has a fraction. */
  readonly wholeSeconds?: true;
  /** A log daemon stamped the kernel's first lines all at once, when it started, so the kernel stage has no time. */
  readonly lateKernelStamps?: true;
  /** The `t` from which every `start` counts. */
  readonly origin: number | null;
  readonly first: Place;
  readonly end: Quote;
  /** The last line before the next boot. What lies between `end` and this is not boot time. */
  readonly last: Place;
  /** The number of lines from `first` to `end`. */
  readonly lines: number;
  readonly stages: readonly StageSpan[];
  /** The stages from `end` to `last`. */
  readonly laterStages: readonly StageSpan[];
  /** Longest first. */
  readonly gaps: readonly Gap[];
  /** Longest first. */
  readonly units: readonly Unit[];
  /** How many units there were, those past the limit included. */
  readonly unitCount: number;
  readonly unfinished: readonly UnfinishedUnit[];
  /** Those of the boot before late ones; then worst first; then in the log's order. */
  readonly problems: readonly Problem[];
  /** How many problems there were, repeats and those past the limit included. */
  readonly problemCount: number;
  /** Most seconds first. A boot that died has none. */
  readonly advice: readonly Advice[];
  readonly markers: readonly Quote[];
}

/** The analysis of a whole input. */
export interface Profile {
  /** In the order of their first lines. */
  readonly boots: readonly Boot[];
  /** How many boots came after the limit, and are left out. */
  readonly omittedBoots: number;
}

/** How many of each are kept for a boot. */
export interface Limits {
  readonly gaps: number;
  readonly units: number;
  readonly problems: number;
}
