import assert from "node:assert/strict";
import { loadRules } from "../../lib/classify/rules/load_rules.ts";
import { Policy } from "../../lib/filter/redact/policy.ts";
import { Redactor } from "../../lib/filter/redact/redactor.ts";
import { ValueFinder } from "../../lib/filter/redact/value_finder.ts";
import { createRecord } from "../../lib/record/record.ts";
import { cases } from "../support/cases.ts";

const { redact: sections } = await loadRules(["default"], { list: () => [], open: () => undefined });
const rules = sections.flatMap((section) => section.rules ?? []);

const lineOf = (example: string) => example.replace(/[«»·]/g, "");
const withoutNumbers = (text: string) => text.replace(/"?<[a-z-]+-\d+>"?/g, "«»");

/** Holds the whole redactor to an example: it replaces what is marked, and nothing else. */
function wrongly(example: string, only: string[] = []) {
  const records = lineOf(example).split("\n").map((text, at) => createRecord(at + 1, text));
  new Redactor({ only }).redact(records);
  const actual = records.map((record) => record.text).join("\n");
  const expected = example.replaceAll("·", "").replace(/«.*?»/g, "<x-1>");
  return withoutNumbers(actual) === withoutNumbers(expected) ? [] : [`${example}  became  ${actual}`];
}

Deno.test("each rule's examples lose what is marked in them, and nothing else", () => {
  const faults = rules.flatMap((rule) => {
    const optional = ["host", "uuid"].filter((kind) => rule.match[0].source.includes(`(?<${kind}>`));
    return rule.example!.flatMap((example) => wrongly(example, ["default", ...optional]));
  });
  assert.deepEqual(faults, []);
});

Deno.test("each regex of a rule has an example that it matches", () => {
  const unused = rules.flatMap(({ name, match, example }) => {
    const lines = example!.filter((one) => one.includes("«")).flatMap((one) => lineOf(one).split("\n"));
    return match.flatMap(({ source, flags }, at) =>
      lines.some((line) => new RegExp(source, flags).test(line)) ? [] : [`${name}, regex ${at + 1}`]
    );
  });
  assert.deepEqual(unused, []);
});

Deno.test("lines as devices print them lose their values, and their look-alikes stay", () => {
  assert.deepEqual(cases("redact_forms").flatMap((example) => wrongly(example)), []);
});

Deno.test("the warning runs no regex on a line that holds none of its words", () => {
  const unindexed = new Policy({ only: ["secret"] }).rules
    .filter((rule) => (rule.after ?? rule.match).some((pattern) => pattern.literals === undefined));
  assert.deepEqual(unindexed.map((rule) => rule.name), []);
});

Deno.test("the index loses no finding", () => {
  const blind = JSON.parse(JSON.stringify(sections, (key, value) => key === "literals" ? undefined : value));
  const [indexed, both] = [[], blind].map((sections) => new ValueFinder(new Policy({ sections, only: ["all"] })));
  for (const line of [...rules.flatMap((rule) => rule.example!), ...cases("redact_forms")].map(lineOf)) {
    const found = (finder: ValueFinder) => new Set(finder.inText(line).map((one) => `${one.start} ${one.text}`));
    assert.deepEqual(found(indexed), found(both), line);
  }
});
