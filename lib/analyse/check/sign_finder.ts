/** Finds the rules of `check` sections that apply to a line, with the classifier's index and matchers. */
import prepared from "../../../build/default-check.txt" with { type: "text" };
import { ActiveRule } from "../../classify/active_rule.ts";
import { Candidates } from "../../classify/literals/candidates.ts";
import { Line, seenLines } from "../../classify/line.ts";
import { LiteralIndex } from "../../classify/literals/literal_index.ts";
import type { Watch } from "../../classify/matcher.ts";
import { EDGE, GRAM, isSymbol, START } from "../../classify/rules/folding.ts";
import type { CheckRule, CheckSection, Role } from "../../classify/rules/check_rule.ts";
import type { Batch, LogRecord } from "../../record/record.ts";

/** A rule that applies to a line, and the named groups of its match. */
export interface Sign {
  readonly rule: CheckRule;
  readonly groups: Readonly<Record<string, string | undefined>>;
}

const NO_SIGNS: readonly Sign[] = [];
const BUILT_IN = { name: "check", isBuiltIn: true, rules: [] };
const finders = new WeakMap<CheckSection, SignFinder>();

export class SignFinder {
  readonly watch: Watch = { running: undefined };
  /** The names of the rules whose lines some rule wants as evidence. */
  readonly witnesses: ReadonlySet<string>;
  /** The names of the rules for frames. */
  readonly frameNames: ReadonlySet<string>;
  /** The names of the rules for failures after which a board tries again. */
  readonly retryNames: ReadonlySet<string>;
  readonly #rules: readonly CheckRule[];
  readonly #active: readonly ActiveRule[];
  readonly #index: LiteralIndex;
  readonly #candidates: Candidates;
  readonly #line = new Line();
  #texts: readonly string[] = [];
  #loaded: LogRecord | undefined;

  /** The finder for a user's rules, which go before the built-in ones. Many logs share it, and its compiled regexes. */
  static for(own: CheckSection): SignFinder {
    return finders.get(own) ?? finders.set(own, new SignFinder(own)).get(own)!;
  }

  private constructor(own: CheckSection) {
    const rules = this.#rules = [...own, ...JSON.parse(prepared) as CheckSection];
    this.#active = rules.map(({ name, match, message, process, unless }, at) => {
      const set = { ...BUILT_IN, isBuiltIn: at >= own.length };
      return new ActiveRule({ name, match, message, process, unless }, set, false, this.watch);
    });
    this.#index = new LiteralIndex(this.#active.map((rule) => {
      // Looked for anywhere in a line, they spare most lines the search for where their message begins.
      const literals = rule.literals?.map((own) => own.map((literal) => literal.replace(START, "")));
      const isFound = literals?.flat().every((literal) =>
        isSymbol(literal) || literal.replaceAll(EDGE, "").length >= GRAM
      );
      return { literals: isFound ? literals : undefined };
    }));
    this.#candidates = new Candidates(rules.length);
    this.witnesses = new Set(rules.flatMap((rule) => rule.evidence ?? []));
    const namesOf = (role: Role): Set<string> =>
      new Set(rules.filter((rule) => rule.role === role).map(({ name }) => name));
    this.frameNames = namesOf("frame");
    this.retryNames = namesOf("retry");
  }

  /** Prepares for the lines of a batch, which must then be asked about in order. */
  open(batch: Batch): void {
    const { texts, joined } = seenLines(batch);
    this.#index.search(this.#texts = texts, joined);
  }

  /** The rules that apply to the record at `index` of the open batch, in their order. */
  signsOf(record: LogRecord, index: number): readonly Sign[] {
    const candidates = this.#candidates;
    this.#loaded = undefined;
    this.#index.begin(candidates);
    this.#index.collect(index, this.#texts[index], 0, candidates);
    let signs = NO_SIGNS;
    for (let at = 0; at < candidates.count; at++) {
      const rule = this.#rules[candidates.ids[at]];
      if (rule.after?.includes(record.stage ?? "none") === false) continue;
      const groups = this.#active[candidates.ids[at]].tryOn(this.lineOf(record), candidates.patterns[at]);
      if (groups !== undefined) signs = [...signs, { rule, groups }];
    }
    return signs;
  }

  /** The record as the rules see it. */
  lineOf(record: LogRecord): Line {
    if (record !== this.#loaded) this.#line.load(this.#loaded = record, undefined);
    return this.#line;
  }
}

/** A rule's sentence, with each `{group}` replaced by what the line had there. */
export function worded(sentence: string | undefined, sign: Sign | undefined): string | undefined {
  return sentence?.replace(/\{(\w+)\}/g, (whole, name: string) => sign?.groups[name]?.trim() ?? whole);
}
