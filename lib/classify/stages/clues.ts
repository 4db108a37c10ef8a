/** What the stage tracker is told of a line. */
import type { BootRole, Sign } from "../rules/rule_set.ts";

/** A line, as far as stages go. */
export interface StageLine {
  readonly n: number;
  /** When it came, in seconds on any clock; NaN if that is unknown. */
  readonly seconds: number;
  readonly message: string;
  /** The kernel's own microseconds, or -1. */
  readonly uptime: number;
  /** The same from an RTOS whose stamps never fall within a boot. */
  readonly appUptime: number;
  readonly isKernel: boolean;
  /** A program signed it, with its pid or a tag. */
  readonly isSigned: boolean;
  readonly hasStamp: boolean;
  /** It begins with a priority such as `<6>`. */
  readonly hasPriority: boolean;
  /** It landed on an unfinished line. */
  readonly isGlued: boolean;
}

/** A rule that has something to say of stages. */
export interface StageRule {
  readonly name: string;
  readonly stage: string | undefined;
  /** Of a built-in stage. */
  readonly rank: number | undefined;
  readonly thenStage: string | undefined;
  readonly boot: BootRole | undefined;
  readonly hint: string | undefined;
  readonly weight: number;
  readonly sign: Sign | undefined;
  /** A daemon that prints its words only quotes them. */
  readonly isForConsole: boolean;
}

/** The rules that apply to a line. */
export interface Clues {
  /** Strong evidence: a banner, a hand-off or a prompt. */
  readonly stageRule: StageRule | undefined;
  /** Weak evidence: words from a stage's vocabulary. */
  readonly hintRule: StageRule | undefined;
  readonly sign: Sign | undefined;
  readonly quotes: number | "kernel" | undefined;
  readonly level: string | undefined;
}

/** A copy of an object whose fields are replaced and never changed within. */
export function copyOf<Part extends object>(part: Part): Part {
  return Object.assign(Object.create(Object.getPrototypeOf(part)), part);
}
