/** The `redact` section of a rule file. Its checked value is plain JSON, so that the build can prepare it. */
import { UserError } from "../../base/errors/user_error.ts";
import { kindOfGroup } from "./kind_of_group.ts";
import type { Pattern } from "./rule_set.ts";
import { groupNames, pattern, type Pieces, word } from "./rule_shapes.ts";
import { boolean, dictionary, list, number, object, refine, type Shape, string } from "./shape.ts";

/** What holds for all values of one kind. */
export interface KindRule {
  /** It is replaced only when `--only` asks for it. */
  readonly optional?: boolean;
  /** Upper and lower case spell the same value. */
  readonly anyCase?: boolean;
  /** Values that give nothing away. */
  readonly unless?: readonly Pattern[];
}

/** A form in which values are printed. Each named group of `match` is a value, of the kind that it is named after. */
export interface RedactRule {
  readonly name?: string;
  readonly example?: readonly string[];
  readonly match: readonly Pattern[];
  /** The kinds that its groups name. */
  readonly kinds: readonly string[];
  /** The line must match this too. */
  readonly and?: Pattern;
  readonly unless?: readonly Pattern[];
  /** The rule is for the lines that follow one which matches this. */
  readonly after?: readonly Pattern[];
  /** Ends those lines. All that was found in them is one value. */
  readonly until?: Pattern;
  /** How many of those lines in a row may fail to match. Empty ones do not count. */
  readonly gap?: number;
}

export interface RedactSection {
  readonly kinds?: Readonly<Record<string, KindRule>>;
  /** Everyday words. A value that is one of them is replaced only where a rule finds it. */
  readonly common?: readonly string[];
  readonly rules?: readonly RedactRule[];
}

function checkRule(rule: Omit<RedactRule, "kinds">): RedactRule {
  if (rule.match.some((one) => groupNames(one).every((name) => name.startsWith("_")))) {
    throw new UserError('"match" does not say what to replace', "Put a group like (?<secret>…) around the value.");
  }
  if (rule.after === undefined && (rule.until ?? rule.gap) !== undefined) {
    throw new UserError('"until" and "gap" need "after"');
  }
  const groups = rule.match.flatMap(groupNames).filter((name) => !name.startsWith("_"));
  return { ...rule, kinds: [...new Set(groups.map(kindOfGroup))] };
}

export function redactSection(pieces: Pieces): Shape<RedactSection> {
  const [plain, selecting] = [pattern(pieces), list(pattern(pieces, true))];
  const rule = object({
    name: word,
    example: list(string),
    match: selecting,
    and: plain,
    unless: list(plain),
    after: selecting,
    until: plain,
    gap: number,
  }, ["match"]);
  return object({
    kinds: dictionary(object({ optional: boolean, anyCase: boolean, unless: list(plain) })),
    common: list(string),
    rules: list(refine(rule, checkRule)),
  });
}
