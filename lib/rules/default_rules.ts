import prepared from "../../build/default-rules.txt" with { type: "text" };
import type { RuleSet } from "./rule_set.ts";

/** rules/default.jsonc and all that it extends. The build checks and indexes them, which start-up has no time for. */
export function defaultRuleSets(): readonly RuleSet[] {
  return JSON.parse(prepared);
}
