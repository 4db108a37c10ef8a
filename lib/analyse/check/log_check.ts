/** What the check finds, as plain data. docs/check.md describes the same keys, as `l2h-check --json` writes them. */
import { type Outcome, OUTCOMES } from "../../classify/rules/check_rule.ts";
import type { Frame, Level } from "../../record/record.ts";
import type { Place, Quote } from "../lines/moment.ts";

export type { Outcome };

/** A line of the log, with the source places of its addresses if they were looked up. */
export interface ShownLine extends Quote {
  readonly frames?: readonly Frame[];
}

/** The first line of the chain that led to a bad end. */
export interface Cause extends ShownLine {
  readonly signature: string;
  /** The name of the rule that knows the line, if one does. */
  readonly rule?: string;
  /** What it means, in plain words. */
  readonly means?: string;
  /** What to try. */
  readonly try?: string;
}

/** What is known of a boot that went silent. */
export interface Stall {
  /** Such as "the root device". */
  readonly waitingFor?: string;
  /** How long it waited, or else was silent, for as far as the log shows. */
  readonly seconds?: number;
  /** It stopped where the console changes hands, so the board itself may have gone on. */
  readonly mayBeConsole: boolean;
  /** The line numbers show that lines were taken out of the log, and nothing else shows that it stalled. */
  readonly mayBeFiltered?: boolean;
  readonly means?: string;
  readonly try?: string;
}

/** A stage, from its first line. `seconds` is absent where the log has no times, and for the last stage. */
export interface StageEntry extends Place {
  readonly stage: string;
  readonly seconds?: number;
}

/** How one boot went. */
export interface BootCheck {
  /** As in its records. It is 0 for a crash that stands before the first boot. */
  readonly boot: number;
  readonly run?: string;
  readonly src?: string;
  readonly outcome: Outcome;
  /** False while more lines could still show that the boot goes on. A boot that is up can always crash later. */
  readonly sure: boolean;
  /** The last stage that it reached; null if no line tells. */
  readonly stage: string | null;
  readonly cause: Cause | null;
  /** The same for boots that end alike: the cause's, or else made from where it stalled. Absent on a good boot. */
  readonly signature?: string;
  /** The line at which it came up, with the seconds that this took. A crash may follow. */
  readonly up?: Quote & { readonly seconds?: number };
  readonly stall?: Stall;
  /** How the capture ended during this boot, such as "ended by --timeout 60.00 s". */
  readonly ended?: string;
  /** The few lines that show what happened, in order, with the cause or a stall's last line among them. */
  readonly evidence: readonly ShownLine[];
  /** The board's lines around the cause, or before a stall. */
  readonly context: readonly ShownLine[];
  readonly first: Place;
  /** The board's last line that is not blank. */
  readonly last: Quote;
  readonly stages: readonly StageEntry[];
  readonly board?: string;
  /** Such as `{ "U-Boot": "2024.01", "Linux": "6.6.14" }`, in the order of the log. */
  readonly versions: Readonly<Record<string, string>>;
}

/** A warning or worse, with its repeats folded. An oops or a traceback is one finding. */
export interface Finding extends ShownLine {
  readonly level: Level;
  readonly count: number;
  readonly signature: string;
  /** Its signature is among those that were accepted. */
  readonly known: boolean;
  /** It is part of a boot's bad end. */
  readonly deadly: boolean;
}

/** How one log went. */
export interface LogCheck {
  /** The worst of its boots'; null if the log is no boot. */
  readonly outcome: Outcome | null;
  readonly boots: readonly BootCheck[];
  /** Boots past the limit that are left out, because an earlier one ended alike. */
  readonly omittedBoots: number;
  /** Worst level first, then in the order of the log. */
  readonly findings: readonly Finding[];
  /** The worst level among new findings that were left out because there were too many. */
  readonly omittedLevel?: Level;
}

/** Whether a boot crashed, failed or stalled. */
export function isBad(outcome: Outcome | null): boolean {
  return outcome === "crashed" || outcome === "failed" || outcome === "stalled";
}

/** The boot that gives a log its outcome: the first of the worst. */
export function worstBoot(boots: readonly BootCheck[]): BootCheck | undefined {
  const outcome = OUTCOMES.find((outcome) => boots.some((boot) => boot.outcome === outcome));
  return boots.find((boot) => boot.outcome === outcome);
}

/** Boots of one source that end alike, in the order in which each kind of end first came. */
export function alikeBoots(boots: readonly BootCheck[]): BootCheck[][] {
  return [...Map.groupBy(boots, endOf).values()];
}

/** Equal for boots that are told as one. */
export function endOf({ src, outcome, signature }: BootCheck): string {
  return `${src}\n${outcome}\n${signature}`;
}
