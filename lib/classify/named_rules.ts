import { loadRules, type RuleStore } from "./rules/load_rules.ts";
import type { ClassifyOptions } from "./classifier.ts";
import { loadTimeLimit } from "./each_in_time.ts";

/** The classifier's options for the rule sets that a user named. */
export async function namedRules(
  names: readonly string[],
  store: RuleStore,
): Promise<Pick<ClassifyOptions, "rules" | "timeLimit">> {
  const rules = await loadRules(names, store);
  return { rules, timeLimit: rules.sets.every((set) => set.isBuiltIn) ? undefined : await loadTimeLimit() };
}
