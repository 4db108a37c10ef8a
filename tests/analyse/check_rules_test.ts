import assert from "node:assert/strict";
import { SignFinder } from "../../lib/analyse/check/sign_finder.ts";
import { checkFromTopic } from "../../lib/classify/rules/check_section.ts";
import { loadRules } from "../../lib/classify/rules/load_rules.ts";
import { recordWith } from "../../lib/record/record.ts";
import { checked, KERNEL } from "../support/checked.ts";

const defaults = await loadRules(["default"], { list: () => [], open: () => undefined });
const hostNames = defaults.sets.flatMap((set) => set.rules).filter((rule) => rule.sign === "host").map((rule) =>
  rule.name
);
const rules = defaults.check.filter((rule) => rule.role !== "harness" || !hostNames.includes(rule.name));

function loadOwn(check: unknown) {
  const open = () => ReadableStream.from([new TextEncoder().encode(JSON.stringify({ check }))]);
  return loadRules(["own.jsonc"], { list: () => [], open });
}

Deno.test("every check rule finds its examples, and no earlier rule takes them from it", () => {
  const finder = SignFinder.for([]);
  for (const rule of rules) {
    assert.ok(rule.example?.length, `${rule.name} has no example`);
    for (const text of rule.example) {
      const record = recordWith({ n: 1, text, stage: rule.after?.find((stage) => stage !== "none") });
      finder.open([record]);
      const found = finder.signsOf(record, 0).map((sign) => sign.rule);
      assert.ok(found.some(({ name }) => name === rule.name), `${rule.name} misses: ${text}`);
      const steers = (one: typeof rule) => one.outcome ?? one.leadsTo ?? one.waitsFor;
      if (steers(rule)) assert.equal(found.find(steers)!.name, rule.name, text);
    }
  }
});

Deno.test("check rules have different names, and name only rules and groups that there are", () => {
  const names = new Set(rules.map(({ name }) => name));
  assert.equal(names.size, rules.length);
  for (const rule of rules) {
    for (const name of [...rule.leadsTo ?? [], ...rule.evidence ?? []]) {
      assert.ok(names.has(name), `${rule.name}: ${name}`);
    }
    for (const [, group] of `${rule.means}${rule.try}${rule.waitsFor}`.matchAll(/\{(\w+)\}/g)) {
      assert.ok((rule.message ?? rule.match)!.every(({ source }) => source.includes(`(?<${group}>`)), rule.name);
    }
  }
});

Deno.test("a user's rule leads to a built-in one, and does the same after its way to a page", async () => {
  const own = await loadOwn({
    name: "no FPGA",
    message: "(?i)FPGA: (?<part>\\w+) not configured",
    leadsTo: "no root file system",
    means: "The disk is behind {part}.",
  });
  const log = [
    ...KERNEL,
    "[    1.000000] fpga: bridge0 not configured",
    "[    2.000000] Kernel panic - not syncing: VFS: no root",
  ];
  for (const rules of [own.check, checkFromTopic(own.meta!.check)]) {
    const { cause } = checked(log, { rules }).boots[0];
    assert.deepEqual([cause!.n, cause!.means], [KERNEL.length + 1, "The disk is behind bridge0."]);
    assert.match(cause!.try!, /root=/);
  }
  assert.deepEqual(checkFromTopic([{ name: "damaged", message: "(" }]), []);
});

Deno.test("a wrong check rule is refused with its place", async () => {
  await assert.rejects(loadOwn({ name: "a", outcome: "crashed" }), /own.jsonc:1:\d+: .*"match" or "message"/);
  await assert.rejects(loadOwn({ name: "a", message: "x", outcome: "crash" }), /cannot be "crash"/);
  await assert.rejects(loadOwn({ name: "a", message: "x", fact: "board" }), /needs a group/);
  await assert.rejects(loadOwn({ name: "a", message: "x", within: -1 }), /whole number/);
});
