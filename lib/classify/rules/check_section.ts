/** The `check` section of a rule file. Its checked value is plain JSON, so that the build can prepare it. */
import { UserError } from "../../base/errors/user_error.ts";
import type { Rule } from "./rule_set.ts";
import { groupNames, pattern, type Pieces, word } from "./rule_shapes.ts";
import { boolean, list, number, object, oneOf, refine, type Shape, string } from "./shape.ts";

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
const ROLES = ["harness", "prompt", "shell", "reprint", "progress", "handover", "frame", "reason"] as const;

/** A line that tells something about how a boot goes. docs/check.md describes each key. */
export interface CheckRule
  extends Pick<Rule, "name" | "example" | "match" | "message" | "process" | "unless" | "after"> {
  readonly outcome?: Outcome;
  readonly within?: number;
  readonly times?: number;
  readonly leadsTo?: readonly string[];
  readonly followsErrors?: boolean;
  readonly waitsFor?: string;
  readonly role?: typeof ROLES[number];
  readonly fact?: string;
  readonly evidence?: readonly string[];
  readonly means?: string;
  readonly try?: string;
}

export type CheckSection = readonly CheckRule[];

const count: Shape<number> = refine(number, (value, what) => {
  if (!Number.isInteger(value) || value < 0) throw new UserError(`${what} must be a whole number, 0 or more`);
  return value;
});

function checked(rule: CheckRule): CheckRule {
  const patterns = rule.match ?? rule.message;
  if (patterns === undefined || rule.match && rule.message) {
    throw new UserError('a rule of "check" needs either "match" or "message"');
  }
  if (rule.fact !== undefined && !patterns.every((one) => groupNames(one).includes("value"))) {
    throw new UserError('"fact" needs a group for what the line says', "Put (?<value>…) around it.");
  }
  if (rule.role === "reason" && rule.outcome === undefined) throw new UserError('the role "reason" needs "outcome"');
  return rule;
}

export function checkSection(pieces: Pieces): Shape<CheckSection> {
  const selecting = list(pattern(pieces, true));
  const keys = object({
    name: word,
    example: list(string),
    match: selecting,
    message: selecting,
    process: pattern(pieces),
    unless: list(pattern(pieces)),
    after: list(word),
    outcome: oneOf(...OUTCOMES),
    within: count,
    times: count,
    leadsTo: list(word),
    followsErrors: boolean,
    waitsFor: word,
    role: oneOf(...ROLES),
    fact: word,
    evidence: list(word),
    means: word,
    try: word,
  }, ["name"]);
  return list(refine(keys, checked));
}
