/** The shapes of the parts of a rule file that the classifier uses. */
import { timeFormat } from "../stamps/time_format.ts";
import { suggest } from "../../base/errors/suggest.ts";
import { UserError } from "../../base/errors/user_error.ts";
import { type Level, LEVELS, STAGES } from "../../record/record.ts";
import { compileUserRegex } from "../../base/regex/user_regex.ts";
import { literalsOf } from "./literals.ts";
import { BOOT_ROLES, type FieldsRule, type Pattern, type Rule, type RuleSet, SIGNS } from "./rule_set.ts";
import { dictionary, list, number, object, oneOf, refine, type Shape, string } from "./shape.ts";

/** Named pieces of regex, which a file's other regexes use as `{{name}}`. */
export type Pieces = Readonly<Record<string, string>>;

export const level: Shape<Level> = oneOf(...LEVELS);

/** Text that cannot be empty. */
export const word: Shape<string> = refine(string, (text, what) => {
  if (text === "") throw new UserError(`${what} cannot be empty`);
  return text;
});

const count: Shape<number> = refine(number, (value, what) => {
  if (!Number.isInteger(value) || value < 0) throw new UserError(`${what} must be a whole number, 0 or more`);
  return value;
});

const MOST_NESTING = 32;
/** Pieces that each use another twice would otherwise grow without bound. */
const MOST_ADDED = 65_536;

function expand(text: string, pieces: Pieces): string {
  let added = 0;
  const within = (source: string, names: readonly string[]): string =>
    source.replace(/\{\{([a-z]\w*)\}\}/gi, (_, name: string) => {
      if (!Object.hasOwn(pieces, name)) {
        throw new UserError(`there is no pattern {{${name}}}`, suggest(name, Object.keys(pieces)));
      }
      if (names.includes(name)) throw new UserError(`the pattern {{${name}}} uses itself`);
      if (names.length === MOST_NESTING) throw new UserError(`patterns are nested more than ${MOST_NESTING} deep`);
      added += pieces[name].length + 4;
      if (added > MOST_ADDED) throw new UserError("its patterns add more than 65,536 characters to this regex");
      return `(?:${within(pieces[name], [...names, name])})`;
    });
  return within(text, []);
}

/** A regex. `isLookedUp` says that it selects a rule, so that its literals are wanted. */
export function pattern(pieces: Pieces, isLookedUp = false): Shape<Pattern> {
  return refine(string, (text, what) => {
    const regex = compileUserRegex(expand(text, pieces), what);
    return { source: regex.source, flags: regex.flags, literals: isLookedUp ? literalsOf(regex) : undefined };
  });
}

/** The names of a pattern's groups, in order. */
export function groupNames({ source }: Pattern): string[] {
  return [...source.replace(/\\./g, "").matchAll(/\(\?<([A-Za-z_$][\w$]*)>/g)].map((group) => group[1]);
}

const EFFECTS = [
  ...["level", "levelFrom", "class", "thenClass", "tag", "tagFrom", "block", "clock"],
  ...["stage", "thenStage", "hint", "sign", "boot", "quotes"],
] as readonly (keyof Omit<Rule, "name">)[];

function checkRule(rule: Omit<Rule, "name">): void {
  const patterns = rule.match ?? rule.message;
  if (rule.match !== undefined && rule.message !== undefined) {
    throw new UserError('a rule has "match" or "message", not both', 'Put the second regex in "and".');
  }
  if ([patterns, rule.process, rule.where, rule.levelFrom].every((condition) => condition === undefined)) {
    throw new UserError("this rule does not say which lines it is for", 'Give it "match", "message" or "where".');
  }
  if (EFFECTS.every((key) => rule[key] === undefined) && !patterns?.some((one) => groupNames(one).length > 0)) {
    throw new UserError("this rule does nothing", 'Give it "level", "class", "stage" or a named group.');
  }
  if (rule.block !== undefined && rule.block.while === undefined && rule.block.until === undefined) {
    throw new UserError('"block" needs "while" or "until"');
  }
}

/** One rule. `placeOf` names a rule that has no name, from its offset in the file. */
export function rule(pieces: Pieces, placeOf: (offset: number) => string): Shape<Rule> {
  const [selecting, patterns] = [list(pattern(pieces, true)), list(pattern(pieces))];
  const keys = object({
    name: word,
    example: list(string),
    match: selecting,
    message: selecting,
    process: pattern(pieces),
    and: pattern(pieces),
    unless: patterns,
    ignore: patterns,
    where: dictionary(pattern(pieces)),
    after: list(word),
    level,
    levelFrom: word,
    class: word,
    thenClass: word,
    stage: word,
    thenStage: word,
    hint: oneOf(...STAGES),
    weight: count,
    sign: oneOf(...SIGNS),
    boot: oneOf(...BOOT_ROLES),
    tag: word,
    tagFrom: word,
    quotes: (node, what) => node.type === "number" ? count(node, what) : oneOf("kernel")(node, what),
    block: object({ while: patterns, until: patterns, others: patterns, again: patterns, gap: count }),
    clock: oneOf("set"),
  });
  return refine(keys, (value, _, node) => (checkRule(value), { name: placeOf(node.offset), ...value }));
}

/** The key `fields`. */
export function fields(pieces: Pieces): Shape<FieldsRule> {
  const keys = object({
    delimiter: word,
    names: list(word),
    quote: string,
    regex: pattern(pieces),
    recordDelimiter: word,
  });
  return refine(keys, (value) => {
    if ((value.delimiter === undefined) === (value.regex === undefined)) {
      throw new UserError('"fields" needs either "delimiter" or "regex"');
    }
    if (value.regex !== undefined && groupNames(value.regex).length === 0 && value.names === undefined) {
      throw new UserError("the regex names no field", 'Write a field as (?<name>…), or list the groups in "names".');
    }
    if (value.delimiter !== undefined && !value.names?.length) throw new UserError('"delimiter" needs "names"');
    return value;
  });
}

/** The key `stamp`. */
export function stamp(pieces: Pieces): Shape<RuleSet["stamp"]> {
  return object({ regex: pattern(pieces), format: refine(word, (format) => (timeFormat(format), format)) });
}
