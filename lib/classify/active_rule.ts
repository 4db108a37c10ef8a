/** A rule, made ready to be tried on lines. */
import type { Level } from "../record/record.ts";
import type { Pattern, Rule, RuleSet } from "./rules/rule_set.ts";
import type { Line } from "./line.ts";
import { ALL_PATTERNS, Matcher, type Watch } from "./matcher.ts";
import { RANKS } from "./stages/ranks.ts";

type Groups = Readonly<Record<string, string | undefined>>;

const NO_GROUPS: Groups = {};

/** In place of the bits of the patterns that may match: `matches` has said yes already. */
export const MATCHED = 0;

/** What a rule can decide, as bits. */
export const DECIDES = {
  level: 1,
  class: 2,
  stage: 4,
  block: 8,
  fields: 16,
  other: 32,
  hint: 64,
  sign: 128,
  tag: 256,
} as const;

export interface ActiveBlock {
  readonly while: Matcher | undefined;
  readonly until: Matcher | undefined;
  readonly others: Matcher | undefined;
  readonly again: Matcher | undefined;
  readonly gap: number | undefined;
}

/** Every key is present, if undefined, so that all rules share one shape. */
export class ActiveRule {
  /** For `--explain`. */
  readonly name: string;
  /** The user named its set, so it replaces what a record has. */
  readonly replaces: boolean;
  readonly decides: number;
  readonly looksAt: "line" | "stamped line" | "message";
  /** As `Indexed` has them. */
  readonly literals: readonly (readonly string[])[] | undefined;
  readonly after: Rule["after"];
  readonly level: Level | undefined;
  readonly levelFrom: Rule["levelFrom"];
  readonly class: Rule["class"];
  readonly thenClass: Rule["thenClass"];
  readonly stage: Rule["stage"];
  /** Of a built-in stage. */
  readonly rank: number | undefined;
  readonly thenStage: Rule["thenStage"];
  readonly hint: Rule["hint"];
  readonly weight: number;
  readonly sign: Rule["sign"];
  readonly boot: Rule["boot"];
  readonly tag: Rule["tag"];
  readonly tagFrom: Rule["tagFrom"];
  readonly quotes: Rule["quotes"];
  readonly setsClock: boolean;
  readonly block: ActiveBlock | undefined;
  /** A daemon that prints its words only quotes them. */
  readonly isForConsole: boolean;
  /** Its patterns name groups, so its match is worth making. */
  readonly #hasGroups: boolean;
  readonly #main: Matcher | undefined;
  readonly #process: Matcher | undefined;
  readonly #and: Matcher | undefined;
  readonly #unless: Matcher | undefined;
  readonly #ignore: Matcher | undefined;
  /** Lines in a row mostly have one sender. */
  #lastSender: string | undefined;
  #isForLastSender = false;
  readonly #where: readonly (readonly [field: string, Matcher])[];

  constructor(rule: Rule, set: RuleSet, replaces: boolean, watch: Watch) {
    this.name = `${set.isBuiltIn ? set.name.replace(/.*\//, "") : set.name}: ${rule.name}`;
    const matcher = (patterns: Pattern | readonly Pattern[] | undefined): Matcher | undefined =>
      patterns &&
      new Matcher("source" in patterns ? [patterns] : patterns, this.name, set.isBuiltIn ? undefined : watch);
    const patterns = rule.match ?? rule.message;
    this.replaces = replaces;
    this.looksAt = rule.message !== undefined ? "message" : set.stamped ? "stamped line" : "line";
    const isIndexed = this.looksAt !== "stamped line" && patterns?.every(({ literals }) => literals !== undefined);
    this.literals = isIndexed ? patterns!.map(({ literals }) => literals!) : undefined;
    this.after = rule.after;
    this.level = rule.level;
    this.levelFrom = rule.levelFrom;
    this.class = rule.class;
    this.thenClass = rule.thenClass;
    this.stage = rule.stage;
    this.rank = RANKS.get(rule.stage);
    this.thenStage = rule.thenStage;
    this.hint = rule.hint;
    this.weight = rule.weight ?? 1;
    this.sign = rule.sign;
    this.boot = rule.boot;
    this.tag = rule.tag;
    this.tagFrom = rule.tagFrom;
    this.quotes = rule.quotes;
    this.setsClock = rule.clock === "set";
    const { block } = rule;
    this.block = block && {
      while: matcher(block.while),
      until: matcher(block.until),
      others: matcher(block.others),
      again: matcher(block.again),
      gap: block.gap,
    };
    this.isForConsole = set.console === true && rule.process === undefined;
    this.#main = matcher(patterns);
    this.#process = matcher(rule.process);
    this.#and = matcher(rule.and);
    this.#unless = matcher(rule.unless);
    this.#ignore = matcher(rule.ignore);
    this.#where = Object.entries(rule.where ?? {}).map(([field, pattern]) => [field, matcher(pattern)!]);
    this.decides = ((rule.level ?? rule.levelFrom) ? DECIDES.level : 0) |
      ((rule.class ?? rule.thenClass) ? DECIDES.class : 0) |
      ((rule.stage ?? rule.thenStage ?? rule.boot) ? DECIDES.stage : 0) |
      (rule.hint ? DECIDES.hint : 0) |
      (rule.sign ? DECIDES.sign : 0) |
      ((rule.tag ?? rule.tagFrom) ? DECIDES.tag : 0) |
      (rule.block ? DECIDES.block : 0) |
      (patterns?.some(({ source }) => /\(\?<[A-Za-z]/.test(source)) ? DECIDES.fields : 0) |
      ((rule.quotes ?? rule.clock) ? DECIDES.other : 0);
    this.#hasGroups = patterns?.some(({ source }) => /\(\?<[^=!]/.test(source)) ?? false;
  }

  get isForMessage(): boolean {
    return this.looksAt === "message";
  }

  /**
   * The named groups of the match, or undefined if the rule does not apply to the line. `chosen` has the bits of the
   * patterns that may match, or is `MATCHED`.
   */
  tryOn(line: Line, chosen: number = ALL_PATTERNS): Groups | undefined {
    if (!this.isForSender(line)) return undefined;
    for (let at = 0; at < this.#where.length; at++) {
      const [field, matcher] = this.#where[at];
      const value = line.field(field);
      if (value === undefined || !matcher.test(value)) return undefined;
    }
    if (chosen === MATCHED && !this.#hasGroups) return NO_GROUPS;
    chosen ||= ALL_PATTERNS;
    if (this.looksAt !== "line") {
      return this.#tryText(this.looksAt === "message" ? line.message : line.stampedText, chosen);
    }
    // A rule may have been written for the line with its prefix.
    const proper = line.prefix > 0 ? this.#tryText(line.text.slice(line.prefix), chosen) : undefined;
    return proper ?? this.#tryText(line.text, chosen);
  }

  /** Whether its patterns let the line's text pass. It may still not apply. */
  matches(line: Line, chosen: number): boolean {
    return this.#passing(this.looksAt === "message" ? line.message : line.text, chosen) !== undefined;
  }

  isForSender(line: Line): boolean {
    if (this.#process === undefined) return true;
    const { sender } = line;
    if (sender !== this.#lastSender) this.#isForLastSender = this.#process.test(sender);
    this.#lastSender = sender;
    return this.#isForLastSender;
  }

  #tryText(text: string, chosen: number): Groups | undefined {
    const passing = this.#passing(text, chosen);
    if (passing === undefined) return undefined;
    return this.#hasGroups && this.#main?.exec(passing, passing === text ? chosen : ALL_PATTERNS)?.groups || NO_GROUPS;
  }

  /** The text without what the rule ignores, if the rule's patterns let it pass. */
  #passing(text: string, chosen: number): string | undefined {
    if (this.#main?.test(text, chosen) === false || this.#and?.test(text) === false || this.#unless?.test(text)) {
      return undefined;
    }
    const blanked = this.#ignore?.blank(text) ?? text;
    return blanked === text || this.#main?.test(blanked) !== false ? blanked : undefined;
  }
}
