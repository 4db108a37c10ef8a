/** The files of rules/, which the build gathers, and the names by which a user asks for them. */
import gathered from "../../../build/rule-files.txt" with { type: "text" };
import type { RuleFile } from "./rule_file.ts";
import type { Rule } from "./rule_set.ts";

/** The text of each file, by its path in rules/ without the ending. A folder, like `platforms/`, extends its files. */
export const RULE_FILES: ReadonlyMap<string, string> = new Map(Object.entries(JSON.parse(gathered)));

function keeping(isKept: (rule: Rule) => unknown): (file: RuleFile) => RuleFile {
  return ({ rules, console }) => ({ console, rules: rules?.filter(isKept) });
}

/** Sets that are one part of the default rules, each with what it takes from a file. */
export const PARTS: ReadonlyMap<string, (file: RuleFile) => RuleFile> = new Map(Object.entries({
  blocks: keeping((rule) => rule.block),
  levels: (file: RuleFile) => ({ ...keeping((rule) => rule.level ?? rule.levelFrom)(file), levels: file.levels }),
  stages: keeping((rule) => rule.stage ?? rule.thenStage ?? rule.hint ?? rule.sign ?? rule.boot ?? rule.quotes),
  timing: ({ timing }: RuleFile) => ({ timing }),
}));

/** The names for `--rules` and `extends`. A platform has none, since that would hide a user's file of that name. */
export const BUILT_IN_NAMES: readonly string[] = [...RULE_FILES.keys(), ...PARTS.keys()]
  .filter((name) => !name.includes("/")).sort();
