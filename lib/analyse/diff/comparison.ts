/** What a comparison finds, as plain JSON. docs/profile.md describes each key. */
import type { Level } from "../../record/record.ts";
import type { BootCheck, Outcome } from "../check/log_check.ts";

/** The same thing for both sides. */
export interface Sides<Value> {
  readonly before: Value;
  readonly after: Value;
}

/** A line of one input. */
export interface LineRef {
  readonly file: string;
  readonly n: number;
  readonly text: string;
}

/** Something that was timed, and its seconds in each run that has it. */
export interface Measure {
  readonly name: string;
  readonly kind: "total" | "stage" | "unit" | "wait";
  /** The stage in which a unit or wait began. */
  readonly stage?: string;
  readonly samples: Sides<readonly number[]>;
  /** The lines at which a unit or wait begins and ends, in the slower side's most typical run that has it. */
  readonly lines?: readonly [LineRef, LineRef];
}

/** A measure, judged. `before` and `after` are medians. */
export interface Change extends Measure, Sides<number> {
  readonly delta: number;
  /** Half the range of each side's runs. */
  readonly spread: Sides<number>;
  /** The largest `delta` that noise could explain. */
  readonly noise: number;
  /** Several runs show it to be more than noise. */
  readonly clear: boolean;
  /** The unit whose change this wait is a part of. */
  readonly within?: string;
}

/** A line that one side prints more often than the other. */
export interface LineChange extends LineRef {
  readonly level?: Level;
  /** How often a boot of each side prints it. */
  readonly times: Sides<number>;
  /** How many of its side's inputs print it that often. */
  readonly inputs: number;
}

/** A unit that only one side has. */
export interface LoneUnit {
  readonly name: string;
  readonly seconds: number;
}

/** The boot that tells how a side went. */
export interface WorstBoot {
  readonly file: string;
  readonly check: BootCheck;
  /** How many of the side's `boots` have its outcome. */
  readonly alike: number;
  readonly boots: number;
}

export interface Comparison {
  /** The worst of each side's boots; null if it has none. */
  readonly outcome: Sides<Outcome | null>;
  /** A boot after ended badly in a way that none before did. */
  readonly newBadEnd: boolean;
  /** There is a new bad end, or the outcomes differ. */
  readonly outcomeChanged: boolean;
  readonly worst: Sides<WorstBoot | undefined>;
  readonly files: Sides<readonly string[]>;
  /** How many boots were timed. */
  readonly runs: Sides<number>;
  /** There are runs enough to tell a change from noise. */
  readonly knowsNoise: boolean;
  /** Some run before reached the end of its boot, and no run after. */
  readonly stoppedBooting: boolean;
  /** What a reader must know before trusting the figures. */
  readonly notes: readonly string[];
  /** The total and each stage, changed or not. */
  readonly stages: readonly Change[];
  /** Surest first. */
  readonly slower: readonly Change[];
  readonly faster: readonly Change[];
  /** The largest differences that noise could explain. */
  readonly noise: readonly Change[];
  /** Lines that most inputs of one side print. Problems come first. */
  readonly added: readonly LineChange[];
  readonly removed: readonly LineChange[];
  /** Problems that only one side prints, and only in half of its inputs or fewer. */
  readonly occasional: Sides<readonly LineChange[]>;
  readonly addedUnits: readonly LoneUnit[];
  readonly removedUnits: readonly LoneUnit[];
}
