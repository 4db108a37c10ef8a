import { statSync } from "node:fs";
import type { ClassifyOptions } from "../../classify/classifier.ts";
import { namedRules } from "../../classify/named_rules.ts";
import type { RuleStore } from "../../classify/rules/load_rules.ts";
import type { ClassifyLogOptions } from "./classify_log.ts";
import { fileChunks } from "./file_chunks.ts";

/** A program must not depend on who runs it, so their config folder is not searched. */
const FILES: RuleStore = {
  list: () => [],
  open: (path) => statSync(path, { throwIfNoEntry: false })?.isDirectory() === false ? fileChunks(path) : undefined,
};

/** The classifier's options, with the rule files read. */
export async function loadedOptions({ rules = [], timeFormat, warn }: ClassifyLogOptions): Promise<ClassifyOptions> {
  return { timeFormat, warn, ...rules.length > 0 && await namedRules(rules, FILES) };
}
