/** All rules in their order, and what they make of one line. For each key, the first rule that applies decides. */
import prepared from "../../build/default-rules.txt" with { type: "text" };
import type { Level } from "../record/record.ts";
import type { RuleSet, Sign } from "./rules/rule_set.ts";
import { ActiveRule, DECIDES, MATCHED } from "./active_rule.ts";
import { Candidates } from "./literals/candidates.ts";
import { namedFields } from "./field_cutter.ts";
import type { Line } from "./line.ts";
import { LiteralIndex } from "./literals/literal_index.ts";
import type { Watch } from "./matcher.ts";
import type { StageTracker } from "./stages/stage_tracker.ts";

/** The rules that apply to a line. */
export class Findings {
  level: Level | undefined = undefined;
  levelRule: ActiveRule | undefined = undefined;
  classRule: ActiveRule | undefined = undefined;
  stageRule: ActiveRule | undefined = undefined;
  hintRule: ActiveRule | undefined = undefined;
  sign: Sign | undefined = undefined;
  blockRule: ActiveRule | undefined = undefined;
  tag: string | undefined = undefined;
  tagRule: ActiveRule | undefined = undefined;
  /** The first rule that gave fields. */
  fieldsRule: ActiveRule | undefined = undefined;
  quotes: ActiveRule["quotes"] = undefined;
  setsClock = false;

  clear(): void {
    this.level = this.levelRule = this.classRule = undefined;
    this.stageRule = this.hintRule = this.sign = undefined;
    this.blockRule = this.fieldsRule = this.quotes = undefined;
    this.tag = this.tagRule = undefined;
    this.setsClock = false;
  }
}

const EVERYTHING = Object.values(DECIDES).reduce((bits: number, bit) => bits | bit, 0);

/** The kernel's stamp says more than its words could, and a daemon's words say nothing of the stage. */
function openFor(line: Line): number {
  return line.isKernel || line.isSigned ? EVERYTHING & ~DECIDES.hint : EVERYTHING;
}

const NO_SETS: readonly RuleSet[] = [];
const rulebooks = new WeakMap<readonly RuleSet[], Rulebook>();

export class Rulebook {
  readonly watch: Watch = { running: undefined };
  readonly #rules: readonly ActiveRule[];
  readonly #index: LiteralIndex;
  readonly #candidates: Candidates;
  readonly #levels: ReadonlyMap<string, Level>;
  readonly #findings = new Findings();

  /** The rulebook of these rules and the default ones. Many logs share it, and its compiled regexes. */
  static for(named: readonly RuleSet[] = NO_SETS): Rulebook {
    return rulebooks.get(named) ?? rulebooks.set(named, new Rulebook(named)).get(named)!;
  }

  private constructor(named: readonly RuleSet[]) {
    // The build checks and indexes rules/default.jsonc and all that it extends, which start-up has no time for.
    const sets = [...named, ...JSON.parse(prepared) as RuleSet[]];
    this.#rules = sets.flatMap((set, at) =>
      set.rules.map((rule) => new ActiveRule(rule, set, at < named.length, this.watch))
    );
    this.#levels = new Map(sets.toReversed().flatMap((set) => Object.entries(set.levels ?? {})));
    this.#candidates = new Candidates(this.#rules.length);
    this.#index = new LiteralIndex(this.#rules);
  }

  /** The level that a word such as `wrn`, `LOG_ERR` or `3` stands for. */
  levelNamed(word: string | undefined): Level | undefined {
    return word === undefined ? undefined : this.#levels.get(word.trim().toLowerCase());
  }

  /** Prepares for the lines of a batch. */
  open(texts: readonly string[], joined?: string): void {
    this.#index.search(texts, joined);
  }

  /**
   * Adds the rules with literals that may apply to a line of the open batch, whatever came before it. Each is two
   * numbers, as `Candidates` has them. One that is unlikely to be asked is left untried.
   */
  addMatching(line: Line, found: number[]): void {
    const candidates = this.#candidates;
    candidates.count = 0;
    this.#index.collect(line.index, line.text, line.messageStart, candidates);
    for (let at = 0, open = openFor(line); at < candidates.count; at++) {
      const id = candidates.ids[at];
      const rule = this.#rules[id];
      if ((rule.decides & open) === 0 || !rule.isForSender(line)) {
        found.push(id, candidates.patterns[at]);
      } else if (rule.matches(line, candidates.patterns[at])) {
        found.push(id, MATCHED);
        if (rule.after === undefined) open &= ~(rule.decides & (DECIDES.level | DECIDES.class | DECIDES.hint));
      }
    }
  }

  /** Chooses the rules for `consult`: those whose literals are in the line, which is at `index` of the open batch. */
  lookUp(line: Line, index: number): void {
    this.#index.begin(this.#candidates);
    this.#index.collect(index, line.text, line.messageStart, this.#candidates, line.prefix);
  }

  /** Chooses the rules for `consult`: those that `addMatching` gave, from `start` to `end` of `found`. */
  choose(found: Int32Array, start: number, end: number): void {
    const candidates = this.#candidates;
    this.#index.begin(candidates);
    for (let at = start; at < end; at += 2) candidates.add(found[at], found[at + 1]);
  }

  /** Tries the chosen rules on a line. `settled` holds the bits of `DECIDES` that only named rules may still change. */
  consult(line: Line, stages: StageTracker, settled: number): Findings {
    const findings = this.#findings;
    const candidates = this.#candidates;
    findings.clear();
    let open = openFor(line);
    for (let at = 0; at < candidates.count; at++) {
      const rule = this.#rules[candidates.ids[at]];
      let wanted = rule.decides & open & (rule.replaces ? EVERYTHING : ~settled);
      if ((wanted & DECIDES.stage) !== 0 && !stages.heeds(rule, line)) wanted &= ~DECIDES.stage;
      if (rule.isForConsole && line.isSigned) wanted &= ~DECIDES.sign;
      if (line.isKernel && (rule.sign === "prompt" || rule.sign === "command")) continue;
      if (wanted === 0 || rule.after !== undefined && !stages.isAfter(rule.after, line)) continue;
      const groups = rule.tryOn(line, candidates.patterns[at]);
      if (groups !== undefined) open &= ~this.#note(rule, wanted, groups, line);
    }
    return findings;
  }

  /** Takes what a rule that applies has to say, and returns the bits that it decided. */
  #note(rule: ActiveRule, wanted: number, groups: Readonly<Record<string, string | undefined>>, line: Line): number {
    const findings = this.#findings;
    if (wanted & DECIDES.fields) {
      const own = namedFields(Object.entries(groups));
      // A rule for the whole line describes its head too.
      const head = rule.looksAt === "message" && line.fields === undefined ? line.head.fields : undefined;
      line.fields = { ...line.fields, ...head, ...own, ...line.fields };
      findings.fieldsRule ??= rule;
    }
    if (wanted & DECIDES.level) {
      const from = rule.levelFrom;
      findings.level = (from === undefined ? from : this.levelNamed(groups[from] ?? line.field(from))) ?? rule.level;
      if (findings.level === undefined) wanted &= ~DECIDES.level;
      else findings.levelRule = rule;
    }
    if (wanted & DECIDES.class) findings.classRule = rule;
    if (wanted & DECIDES.stage) findings.stageRule = rule;
    if (wanted & DECIDES.hint) findings.hintRule = rule;
    if (wanted & DECIDES.sign) findings.sign = rule.sign;
    if (wanted & DECIDES.tag) {
      const from = rule.tagFrom;
      findings.tag = (from === undefined ? from : groups[from] ?? line.field(from))?.trim() || rule.tag;
      if (findings.tag === undefined) wanted &= ~DECIDES.tag;
      else findings.tagRule = rule;
    }
    if (wanted & DECIDES.block) findings.blockRule = rule;
    findings.quotes ??= rule.quotes;
    findings.setsClock ||= rule.setsClock;
    return wanted & ~(DECIDES.fields | DECIDES.other);
  }
}
