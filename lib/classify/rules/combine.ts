/** Sorts what rule files say by who needs it: the classifier, the renderers, and the analyses. */
import type { JsonObject } from "../../record/record.ts";
import { defaultHeader } from "../fields/default_header.ts";
import { checkTopic } from "./check_section.ts";
import type { RuleFile } from "./rule_file.ts";
import type { RuleSet } from "./rule_set.ts";
import { groupNames } from "./rule_shapes.ts";
import { timingTopic } from "./timing_topic.ts";

export interface LoadedFile {
  readonly name: string;
  readonly isBuiltIn: boolean;
  readonly file: RuleFile;
}

/** The rules that a user named. In each list the first goes before the others. */
export interface Rules {
  readonly sets: readonly RuleSet[];
  /** The topics of the `meta` record, if the renderers need one. */
  readonly meta: JsonObject | undefined;
  readonly timing: readonly NonNullable<RuleFile["timing"]>[];
  readonly check: NonNullable<RuleFile["check"]>;
  readonly redact: readonly NonNullable<RuleFile["redact"]>[];
  readonly symbols: readonly NonNullable<RuleFile["symbols"]>[];
}

function fieldNames({ fields, rules = [] }: RuleFile): string[] {
  const patterns = [fields?.regex ?? [], rules.flatMap((rule) => rule.match ?? rule.message ?? [])].flat();
  return [...fields?.names ?? [], ...patterns.flatMap(groupNames)].filter((name) => !name.startsWith("_"));
}

/** What the classifier knows to be the host's is not the board's for the check either. */
function checkRulesOf({ check = [], rules = [] }: RuleFile): Rules["check"] {
  const hosts = rules.filter((rule) => rule.sign === "host" && (rule.match ?? rule.message) !== undefined);
  return [
    ...check,
    ...hosts.map(({ name, match, message, process, unless, after }) => (
      { name, match, message, process, unless, after, role: "harness" as const }
    )),
  ];
}

function metaOf(files: readonly RuleFile[]): JsonObject | undefined {
  const merged = (key: "classes" | "headers"): Map<string, string> =>
    new Map(files.toReversed().flatMap((file) => Object.entries(file[key] ?? {})));
  const [classes, headers] = [merged("classes"), merged("headers")];
  const names = [...new Set(files.flatMap(fieldNames))];
  const topics = Object.entries({
    classes: classes.size === 0 ? undefined : Object.fromEntries(classes),
    fields: names.length === 0
      ? undefined
      : names.map((name) => ({ name, header: headers.get(name) ?? defaultHeader(name) })),
    page: files.find((file) => file.page !== undefined)?.page,
    table: files.find((file) => file.table !== undefined)?.table,
    // Each block is one entry, and its first line has the fields of all its lines.
    entries: files.some((file) => file.fields?.recordDelimiter !== undefined) || undefined,
    timing: timingTopic(files.flatMap((file) => file.timing ?? [])),
    check: checkTopic(files.flatMap(checkRulesOf)),
  }).filter(([, value]) => value !== undefined);
  return topics.length === 0 ? undefined : Object.fromEntries(topics);
}

function ruleSetOf({ name, isBuiltIn, file }: LoadedFile): RuleSet {
  const { rules = [], defaultClass, stamped, console, stamp, fields } = file;
  const levels = file.levels &&
    Object.fromEntries(Object.entries(file.levels).map(([word, level]) => [word.toLowerCase(), level]));
  return { name, isBuiltIn, rules, levels, defaultClass, stamped, console, stamp, fields };
}

/** Combines files, of which the first goes before the others. */
export function combineRuleFiles(loaded: readonly LoadedFile[]): Rules {
  const files = loaded.map(({ file }) => file);
  return {
    sets: loaded.map(ruleSetOf),
    meta: metaOf(files),
    timing: files.flatMap((file) => file.timing ?? []),
    check: files.flatMap(checkRulesOf),
    redact: files.flatMap((file) => file.redact ?? []),
    symbols: files.flatMap((file) => file.symbols ?? []),
  };
}
