import { loadRules, type RuleStore } from "./rules/load_rules.ts";
import type { ClassifyOptions } from "./classifier.ts";
import { timeLimit } from "../base/regex/time_limit.ts";

/** The classifier's options for the rule sets that a user named. */
export async function namedRules(
  names: readonly string[],
  store: RuleStore,
): Promise<Pick<ClassifyOptions, "rules" | "timeLimit">> {
  const rules = await loadRules(names, store);
  // It is slow to load, so only a user's own rules ask for it.
  const isLimited = rules.sets.some((set) => !set.isBuiltIn);
  return { rules, timeLimit: isLimited ? timeLimit(await import("node:vm")) : undefined };
}
