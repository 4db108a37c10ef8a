import assert from "node:assert/strict";
import fc from "fast-check";
import { ActiveRule } from "../../lib/classify/active_rule.ts";
import { Line } from "../../lib/classify/line.ts";
import { Candidates } from "../../lib/classify/candidates.ts";
import { LiteralIndex } from "../../lib/classify/literal_index.ts";
import { timeLimit } from "../../lib/base/regex/time_limit.ts";
import { createRecord } from "../../lib/record/record.ts";
import { literalsOf } from "../../lib/classify/rules/literals.ts";
import { loadRules } from "../../lib/classify/rules/load_rules.ts";
import { classified } from "../support/classified.ts";

const { sets } = await loadRules(["default", "aruba-cx", "cisco-ios"], { list: () => [], open: () => undefined });

function isFound(literals: readonly string[], text: string, start = 0) {
  const [index, found] = [new LiteralIndex(), new Candidates(1)];
  for (const literal of literals) index.add(literal, 0, true);
  index.search(["é another\nline", text, "ab"]);
  index.collect(1, text, start, found);
  return found.count === 1;
}

for (const set of sets.filter(({ rules }) => rules.length > 0)) {
  Deno.test(`each rule of ${set.name} has an example, which it finds and matches`, () => {
    for (const rule of set.rules) {
      const active = new ActiveRule(rule, set, false, { running: undefined });
      assert.ok(rule.example?.length, rule.name);
      for (const example of rule.example!) {
        const line = new Line();
        line.load(createRecord(1, example), undefined);
        assert.ok(active.tryOn(line), `${rule.name}: ${example}`);
        const start = active.looksAt === "message" ? line.messageStart : 0;
        assert.ok(!active.literals || isFound(active.literals, example, start), `${rule.name}: ${example}`);
      }
    }
  });
}

Deno.test("the index never spares a line from a regex that matches it", () => {
  const { source } = fc.letrec((tie) => ({
    atom: fc.oneof(
      { depthSize: "small", maxDepth: 2 },
      fc.constantFrom(
        "a",
        "ab",
        "bab",
        "B",
        " ",
        "-",
        "1",
        "\\d",
        "[ab]",
        "[a-b1]",
        "[^a]",
        ".",
        "\\w",
        "é",
        "_",
        "#",
        "[#>]",
      ),
      fc.tuple(fc.constantFrom("(?:", "(", "(?=", "(?!"), tie("source")).map(([open, inner]) => `${open}${inner})`),
    ),
    piece: fc.oneof(
      {
        weight: 5,
        arbitrary: fc.tuple(tie("atom"), fc.constantFrom("", "", "", "?", "+", "*", "{2}")).map((parts) =>
          parts.join("")
        ),
      },
      fc.constantFrom("^", "$", "\\b", "\\B"),
    ),
    source: fc.array(fc.array(tie("piece"), { minLength: 1, maxLength: 5 }).map((pieces) => pieces.join("")), {
      minLength: 1,
      maxLength: 2,
    }).map((alternatives) => alternatives.join("|")),
  }));
  const text = fc.string({
    unit: fc.constantFrom("a", "ab", "bab", "A", "B", " ", "-", "1", "7", "é", "_", "#", ">"),
    maxLength: 8,
  });
  let checked = 0;
  const property = fc.property(
    source,
    fc.constantFrom("", "i"),
    fc.array(text, { minLength: 40, maxLength: 40 }),
    (source, flags, texts) => {
      const regex = new RegExp(source as string, flags);
      const literals = literalsOf(regex);
      for (const text of literals ? texts.filter((text) => regex.test(text)) : []) {
        checked++;
        assert.ok(isFound(literals!, text), `${regex} on "${text}": ${JSON.stringify(literals)}`);
      }
    },
  );
  fc.assert(property, { seed: 11, numRuns: 4000 });
  assert.ok(checked > 300, `only ${checked} matches were checked`);
});

Deno.test("no built-in rule runs away on a long row of one thing", async () => {
  const rows = ["-", " ", "a", "0", "a ", "0 ", "[a] ", "a.", "a/", "a: ", "%A-", "# ", "(", "+-", "error "];
  const heads = ["", "ci-info: ", "timeout", "no error", "Oops: 0 [#1]\n", "panic: a\n"];
  const log = heads.flatMap((head) => rows.map((row) => `${head}${row.repeat(2000)} info: warning: ERROR`)).join("\n");
  // The limit only turns a hang into a failure.
  assert.ok(timeLimit(await import("node:vm"))(() => void classified(log), 60_000));
});
