/** log2html's `config.json`, read as a rule file. */
import type { Node } from "./jsonc.ts";
import type { RuleFile } from "./rule_file.ts";
import type { Rule } from "./rule_set.ts";
import { pattern, word } from "./rule_shapes.ts";
import { list, object, string } from "./shape.ts";

const regex = pattern({}, true);
const category = object({ label: word, style: string, regex, fallb: string, error: regex }, ["label"]);
const config = object({ categories: list(category), "ts-extract-regex": regex }, ["categories"]);

/** Whether a file is log2html's, which its keys tell. */
export function isLog2htmlConfig(tree: Node): boolean {
  const keys = tree.type === "object" ? tree.children?.map((property) => property.children![0].value) : [];
  return keys?.includes("categories") || keys?.includes("ts-extract-regex") || false;
}

/** The rule file that gives each line the class that log2html would. */
export function readLog2htmlConfig(tree: Node): RuleFile {
  const { categories, "ts-extract-regex": stampRegex } = config(tree, "the file");
  const rules = categories.flatMap(({ label, regex, fallb, error }): Rule[] => {
    if (regex === undefined) return [];
    const rule = { name: label, match: [regex], class: label };
    // log2html never looks at the `fallb` of a category that has an `error`.
    if (error !== undefined) return [{ ...rule, and: error, class: "error" }, rule];
    return [{ ...rule, thenClass: fallb || undefined }];
  });
  return {
    rules,
    classes: Object.fromEntries(categories.flatMap(({ label, style }) => style === undefined ? [] : [[label, style]])),
    defaultClass: "def",
    stamped: true,
    stamp: stampRegex && { regex: stampRegex },
  };
}
