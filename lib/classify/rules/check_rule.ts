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
 * - `autoboot`: the same, and the boot command runs next, so a prompt after an error means that it failed
 * - `handover`: the console may go quiet here while the board goes on
 * - `working`: the system does its work, so it is up if the log ends without a prompt
 * - `manager`: an init system runs that will say when it is up, so nothing less counts
 * - `retry`: after this failure the board tries again by itself
 * - `frame`: a frame of a trace
 * - `reason`: it tells how the boot before this one ended
 */
export const ROLES = [
  "harness",
  "prompt",
  "shell",
  "reprint",
  "progress",
  "autoboot",
  "handover",
  "working",
  "manager",
  "retry",
  "frame",
  "reason",
] as const;
export type Role = typeof ROLES[number];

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
  readonly role?: Role;
  readonly fact?: string;
  readonly evidence?: readonly string[];
  readonly means?: string;
  readonly try?: string;
}

export type CheckSection = readonly CheckRule[];
