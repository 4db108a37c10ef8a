/** What is to be replaced: the default rules and the user's, narrowed to the chosen kinds. */
import prepared from "../../../build/default-redact.txt" with { type: "text" };
import { suggest } from "../../base/errors/suggest.ts";
import { UserError } from "../../base/errors/user_error.ts";
import { limitRegex } from "../../base/regex/limited_regex.ts";
import { escapeRegex } from "../../base/regex/user_regex.ts";
import type { KindRule, RedactRule, RedactSection } from "../../classify/rules/redact_section.ts";
import type { Pattern } from "../../classify/rules/rule_set.ts";

/** What the user asked for. */
export interface RedactOptions {
  /** The `redact` sections of the user's rule files. */
  readonly sections?: readonly RedactSection[];
  /** Kinds, or the groups `identity`, `default` and `all`. */
  readonly only?: readonly string[];
  readonly keep?: readonly string[];
  /** Texts to replace wherever they stand. */
  readonly also?: readonly string[];
}

export const SECRET = "secret";
/** The kind of what `also` names. It cannot be switched off. */
export const GIVEN = "text";

export class Policy {
  /** The kinds to replace. Where two claim the same text, the earlier one has it. */
  readonly kinds: readonly string[];
  /** The rules that find one of them. */
  readonly rules: readonly RedactRule[];
  readonly also: readonly string[];
  readonly sections: readonly RedactSection[];
  readonly #defaults: readonly RedactSection[] = JSON.parse(prepared);
  readonly #usersPatterns: ReadonlySet<Pattern | undefined>;
  readonly #regexes = new Map<Pattern, RegExp>();

  constructor({ sections = [], only = [], keep = [], also = [] }: RedactOptions = {}) {
    this.sections = [...sections, ...this.#defaults];
    this.also = also;
    this.#usersPatterns = new Set(
      sections.flatMap(({ rules = [], kinds = {} }) => [
        ...rules.flatMap((rule) => [rule.match, rule.and, rule.unless, rule.after, rule.until]),
        ...Object.values(kinds).map((kind) => kind.unless),
      ]).flat(),
    );
    const given = also.map((text) => ({
      kinds: [GIVEN],
      match: [{ source: `(?<${GIVEN}>${escapeRegex(text)})`, flags: "i" }],
    }));
    const rules = this.sections.flatMap((section) => section.rules ?? []);
    const declared = this.#defaults.flatMap((section) => Object.keys(section.kinds ?? {}));
    const all = [
      ...new Set([...declared, ...sections.flatMap((section) => section.rules ?? []).flatMap((rule) => rule.kinds)]),
    ];
    const [wanted, kept] = [only.length > 0 ? only : ["default"], keep].map((names) => this.#named(names, all));
    this.kinds = [...all.filter((kind) => wanted.includes(kind) && !kept.includes(kind)), GIVEN];
    if (this.kinds.length === 1 && also.length === 0) {
      throw new UserError("no kind is left to replace", "Name fewer kinds with --keep.");
    }
    this.rules = [...rules.filter((rule) => rule.kinds.some((kind) => this.kinds.includes(kind))), ...given];
  }

  /** Compiled at first use, since most logs need few. A user's regex that does not end is an error, not a miss. */
  regex(pattern: Pattern, moreFlags = ""): RegExp {
    let regex = this.#regexes.get(pattern);
    if (regex === undefined) {
      regex = new RegExp(pattern.source, pattern.flags + moreFlags);
      if (this.#usersPatterns.has(pattern)) regex = limitRegex(regex, 'a regex under "redact"');
      this.#regexes.set(pattern, regex);
    }
    return regex;
  }

  isAnyCase(kind: string): boolean {
    return kind === GIVEN || this.#rulesOf(kind).some((rule) => rule.anyCase);
  }

  /** Whether a value that a rule found is to be replaced. */
  replaces(kind: string, value: string): boolean {
    return this.kinds.includes(kind) &&
      !this.#rulesOf(kind).some((rule) => rule.unless?.some((pattern) => this.regex(pattern).test(value)));
  }

  #rulesOf(kind: string): KindRule[] {
    return this.sections.flatMap((section) => section.kinds?.[kind] ?? []);
  }

  #named(names: readonly string[], all: readonly string[]): string[] {
    const usual = all.filter((kind) => !this.#rulesOf(kind).find((rule) => rule.optional !== undefined)?.optional);
    const groups = new Map([["default", usual], ["identity", usual.filter((kind) => kind !== SECRET)], ["all", all]]);
    return names.flatMap((name) => {
      const kinds = groups.get(name) ?? all.find((kind) => name === kind || name === `${kind}s`);
      if (kinds === undefined) {
        throw new UserError(`there is no kind "${name}"`, suggest(name, [...all, ...groups.keys()]));
      }
      return kinds;
    });
  }
}
