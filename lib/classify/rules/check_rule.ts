/** A rule of the `check` section, once it is checked: plain JSON, so that the build can prepare it. */
import type { Rule } from "./rule_set.ts";

/** How a boot can end, worst first. */
export const OUTCOMES = ["crashed", "failed", "stalled", "booted", "restarted"] as const;
/** How a boot ended. */
export type Outcome = typeof OUTCOMES[number];

/**
 * What else a line can be:
 * - `harness`: it is not the board's
 * - `prompt`: a bootloader's prompt, which makes a failure of the error before it
 * - `shell`: a shell's prompt, which shows that the system lives
 * - `reprint`: a command that may print an old crash
 * - `progress`: the boot has got past the errors before it
 * - `handover`: the console may go quiet here while the board goes on
 * - `frame`: a frame of a trace
 * - `reason`: it tells how the boot before this one ended
 */
export const ROLES = ["harness", "prompt", "shell", "reprint", "progress", "handover", "frame", "reason"] as const;

/** A line that tells something about how a boot goes. docs/check.md describes each key. */
export interface CheckRule
  extends Pick<Rule, "name" | "example" | "match" | "message" | "process" | "unless" | "after"> {
  readonly outcome?: Outcome;
  readonly within?: number;
  readonly times?: number;
  readonly leadsTo?: readonly string[];
  readonly looksBack?: number;
  readonly followsErrors?: boolean;
  readonly waitsFor?: string;
  readonly role?: typeof ROLES[number];
  readonly fact?: string;
  readonly evidence?: readonly string[];
  readonly means?: string;
  readonly try?: string;
}

export type CheckSection = readonly CheckRule[];
