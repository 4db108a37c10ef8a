import prepared from "../../../build/default-timing.txt" with { type: "text" };
import { escapeRegex } from "../../base/regex/user_regex.ts";
import { parseJsonc } from "../../classify/rules/jsonc.ts";
import { list } from "../../classify/rules/shape.ts";
import {
  type AdviceRule,
  type TimingSection,
  timingSection,
  type UnitRule,
} from "../../classify/rules/timing_section.ts";

/** The unit and advice rules in force. */
export interface TimingRules {
  readonly units: readonly UnitRule[];
  readonly advice: readonly AdviceRule[];
  /** Lines that only show that something is still going on. */
  readonly progress: readonly RegExp[];
  /** Passes every line that a unit rule could match, and few others. */
  readonly unitFilter: RegExp;
  readonly adviceFilter: RegExp;
}

let builtIn: readonly TimingSection[] | undefined;

function filterFor(rules: readonly (UnitRule | AdviceRule)[]): RegExp {
  return new RegExp([...new Set(rules.flatMap((rule) => rule.contains ?? [""]))].map(escapeRegex).join("|"));
}

/** The built-in rules, after those of users' `sections`. Advice replaces any later advice with the same id. */
export function timingRules(sections: readonly TimingSection[] = []): TimingRules {
  const all = [...sections, ...builtIn ??= list(timingSection)(parseJsonc(prepared).tree!, "timing")];
  const units = all.flatMap((section) => section.units ?? []);
  const advice = all.flatMap((section, at) =>
    (section.advice ?? []).filter(({ id }) => !all.slice(0, at).some((first) => first.advice?.some((a) => a.id === id)))
  );
  const progress = all.flatMap((section) => section.progress ?? []);
  return { units, advice, progress, unitFilter: filterFor(units), adviceFilter: filterFor(advice) };
}

/** The time that a line states, in its rule's groups `min`, `s`, `ms` and `us`; undefined if none of them matched. */
export function statedSeconds({ min, s, ms, us }: Readonly<Record<string, string | undefined>>): number | undefined {
  if ((min ?? s ?? ms ?? us) === undefined) return undefined;
  const seconds = Number(min ?? 0) * 60 + Number(s ?? 0) + Number(ms ?? 0) / 1e3 + Number(us ?? 0) / 1e6;
  return Number.isFinite(seconds) ? seconds : undefined;
}
