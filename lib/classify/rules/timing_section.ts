/** The `timing` section of a rule file: what a unit is, and the known causes of delay. docs/profile.md describes it. */
import { UserError } from "../../base/errors/user_error.ts";
import { list, number, object, oneOf, refine, regex, type Shape, string, type ValueOf } from "./shape.ts";

/** What both kinds of rule have. */
interface TimingRule {
  /** Words of which every matching line holds one. They spare the other lines the regexes. */
  readonly contains?: readonly string[];
  /** Messages that the rule must match. */
  readonly example?: readonly string[];
}

/** One line begins the unit, and a later one with the same `name` group ends it. */
export interface PairedUnitRule extends TimingRule {
  readonly kind: string;
  readonly start: RegExp;
  readonly end: RegExp;
  readonly fail?: RegExp;
}

/** One line is the whole unit. It states its time in a group `s`, `ms` or `us`, or else lasts until the next line. */
export interface LineUnitRule extends TimingRule {
  readonly kind: string;
  readonly regex: RegExp;
}

export type UnitRule = PairedUnitRule | LineUnitRule;

function hasGroup(pattern: RegExp, name: string): boolean {
  return pattern.source.includes(`(?<${name}>`);
}

const namingRegex: Shape<RegExp> = refine(regex, (pattern, what) => {
  if (hasGroup(pattern, "name")) return pattern;
  throw new UserError(`${what} has no group for the unit's name`, "Put (?<name>…) around the name.");
});

const COMMON_KEYS = { contains: list(string), example: list(string) };

const unitRule: Shape<UnitRule> = refine(
  object({ kind: string, start: namingRegex, end: namingRegex, fail: namingRegex, regex: namingRegex, ...COMMON_KEYS }),
  ({ kind = "unit", start, end, fail, regex, ...common }) => {
    if (regex && !start && !end && !fail) return { kind, regex, ...common };
    if (!regex && start && end) return { kind, start, end, fail, ...common };
    throw new UserError('a unit needs either "start" and "end", or "regex" alone');
  },
);

const adviceRule = refine(
  object({
    id: string,
    title: string,
    advice: string,
    regex,
    wait: oneOf("after", "before", "around", "printing"),
    until: regex,
    since: regex,
    ignore: regex,
    unless: regex,
    stages: list(string),
    least: number,
    ...COMMON_KEYS,
  }, ["id", "title", "advice", "regex"]),
  ({ wait = "after", least = 0.1, ...rule }) => {
    for (const [key, fits] of [["until", "after"], ["since", "before"], ["ignore", "before"]] as const) {
      if (rule[key] && wait !== fits) throw new UserError(`"${key}" does not go with "wait": "${wait}"`);
    }
    return { ...rule, wait, least };
  },
);

/** A known cause of delay. */
export type AdviceRule = ValueOf<typeof adviceRule>;

/** The shape of the section. */
export const timingSection = object({ units: list(unitRule), advice: list(adviceRule), progress: list(regex) });

export type TimingSection = ValueOf<typeof timingSection>;
