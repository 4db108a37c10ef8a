/** The `check` section of a rule file, and the `meta` topic in which it reaches a page. Works in a browser. */
import { UserError } from "../../base/errors/user_error.ts";
import { type CheckRule, type CheckSection, OUTCOMES, ROLES } from "./check_rule.ts";
import { parseJsonc } from "./jsonc.ts";
import type { Pattern } from "./rule_set.ts";
import { boolean, list, number, object, oneOf, refine, regex, type Shape, string } from "./shape.ts";
import { spelt } from "./timing_topic.ts";

const count: Shape<number> = refine(number, (value, what) => {
  if (!Number.isInteger(value) || value < 0) throw new UserError(`${what} must be a whole number, 0 or more`);
  return value;
});

function checked(rule: CheckRule): CheckRule {
  const patterns = rule.match ?? rule.message;
  if (patterns === undefined || rule.match && rule.message) {
    throw new UserError('a rule of "check" needs either "match" or "message"');
  }
  if (rule.fact !== undefined && !patterns.every(({ source }) => source.includes("(?<value>"))) {
    throw new UserError('"fact" needs a group for what the line says', "Put (?<value>…) around it.");
  }
  if (rule.role === "reason" && rule.outcome === undefined) throw new UserError('the role "reason" needs "outcome"');
  return rule;
}

/** The shape of the section, from that of a regex which selects a rule, and that of any other. */
export function checkSection(selecting: Shape<Pattern>, pattern: Shape<Pattern>): Shape<CheckSection> {
  const keys = object({
    name: string,
    example: list(string),
    match: list(selecting),
    message: list(selecting),
    process: pattern,
    unless: list(pattern),
    after: list(string),
    outcome: oneOf(...OUTCOMES),
    within: count,
    times: count,
    leadsTo: list(string),
    looksBack: count,
    followsErrors: boolean,
    waitsFor: string,
    role: oneOf(...ROLES),
    fact: string,
    evidence: list(string),
    means: string,
    try: string,
  }, ["name"]);
  return list(refine(keys, checked));
}

/** Users' rules as a rule file would spell them; undefined if there are none. */
export function checkTopic(rules: CheckSection): unknown {
  const spell = (key: string, value: Partial<Pattern> | undefined): unknown =>
    key === "example"
      ? undefined
      : value?.source === undefined
      ? value
      : spelt(key, new RegExp(value.source, value.flags));
  return rules.length === 0 ? undefined : JSON.parse(JSON.stringify(rules, spell));
}

/** The rules of a topic; none if it is damaged. */
export function checkFromTopic(topic: unknown): CheckSection {
  const pattern = refine(regex, ({ source, flags }) => ({ source, flags }));
  try {
    return checkSection(pattern, pattern)(parseJsonc(JSON.stringify(topic ?? [])).tree!, "check");
  } catch (error) {
    if (error instanceof UserError) return [];
    throw error;
  }
}
