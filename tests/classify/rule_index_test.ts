import assert from "node:assert/strict";
import fc from "fast-check";
import { ActiveRule } from "../../lib/classify/active_rule.ts";
import { MOST_KERNEL_CHARACTERS } from "../../lib/base/bytes/kernel.ts";
import { Classifier } from "../../lib/classify/classifier.ts";
import { Line } from "../../lib/classify/line.ts";
import { Candidates } from "../../lib/classify/literals/candidates.ts";
import { LiteralIndex } from "../../lib/classify/literals/literal_index.ts";
import { LiteralTable } from "../../lib/classify/literals/literal_table.ts";
import { kernelSearcher } from "../../lib/classify/literals/searcher.ts";
import { logLine } from "../support/log_lines.ts";
import { timeLimit } from "../../lib/base/regex/time_limit.ts";
import { createRecord } from "../../lib/record/record.ts";
import { literalsOf } from "../../lib/classify/rules/literals.ts";
import { loadRules } from "../../lib/classify/rules/load_rules.ts";
import { classified } from "../support/classified.ts";

const { sets } = await loadRules(["default", "aruba-cx", "cisco-ios"], { list: () => [], open: () => undefined });

/** The kernel and the plain search must agree. */
function finder(literals: readonly string[]) {
  const indexes = [true, false].map((usesKernel) =>
    new LiteralIndex([{ literals: [literals], isForMessage: true }], usesKernel)
  );
  return (text: string, start = 0) => {
    const [fast, plain] = indexes.map((index) => rulesFound(index, ["é another\nline", text, "ab"], start)[1]);
    assert.deepEqual(fast, plain, text);
    return fast.length === 1;
  };
}

function rulesFound(index: LiteralIndex, texts: string[], messageStart: number) {
  index.search(texts);
  return texts.map((text, at) => {
    const found = new Candidates(1000);
    index.collect(at, text, Math.min(messageStart, text.length), found);
    return [...found.ids.subarray(0, found.count)].map((id, at) => [id, found.patterns[at]]);
  });
}

Deno.test("the kernel finds the rules that the plain search does, wherever a line lies", () => {
  const rules = sets.flatMap((set) =>
    set.rules.map((rule) => new ActiveRule(rule, set, false, { running: undefined }))
  );
  assert.ok(kernelSearcher(new LiteralTable(0), 0), "the kernel does not run");
  const [fast, plain] = [true, false].map((usesKernel) => new LiteralIndex(rules, usesKernel));
  const example = fc.constantFrom(...sets.flatMap((set) => set.rules.flatMap((rule) => rule.example!)));
  const line = fc.oneof(
    example,
    logLine,
    fc.string({ unit: "binary" }),
    fc.string({ unit: fc.constantFrom(..."#$%> ") }),
  );
  fc.assert(
    fc.property(fc.array(line, { maxLength: 200, size: "max" }), fc.nat(20), (texts, start) => {
      assert.deepEqual(rulesFound(fast, texts, start), rulesFound(plain, texts, start));
    }),
    { seed: 12, numRuns: 100 },
  );
});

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
        assert.ok(!active.literals || finder(active.literals.flat())(example, start), `${rule.name}: ${example}`);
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
      let isFound;
      for (const text of literals ? texts.filter((text) => regex.test(text)) : []) {
        isFound ??= finder(literals!);
        checked++;
        assert.ok(isFound(text), `${regex} on "${text}": ${JSON.stringify(literals)}`);
      }
    },
  );
  fc.assert(property, { seed: 11, numRuns: 4000 });
  assert.ok(checked > 300, `only ${checked} matches were checked`);
});

Deno.test("a rule gives its groups, also one whose name makes it no field", () => {
  const rule = { name: "pump", message: [{ source: "pump (?<_which>\\d+) jammed", flags: "" }] };
  const active = new ActiveRule(rule, { name: "mine", isBuiltIn: false, rules: [] }, false, { running: undefined });
  const line = new Line();
  line.load(createRecord(1, "pump 7 jammed"));
  assert.equal(active.tryOn(line)?._which, "7");
});

Deno.test("a batch that is too long for the kernels is classified all the same", () => {
  const filler = Array.from({ length: MOST_KERNEL_CHARACTERS / 8192 }, () => "x".repeat(8192));
  const batch = [...filler, "[    1.000000] mmc0: error -110"].map((text, at) => createRecord(at + 1, text));
  const { level, t } = new Classifier().classify(batch).at(-1)!;
  assert.deepEqual([level, t], ["error", 0]);
});

Deno.test("no built-in rule runs away on a long row of one thing", async () => {
  const rows = ["-", " ", "a", "0", "a ", "0 ", "[a] ", "a.", "a/", "a: ", "%A-", "# ", "(", "+-", "error "];
  const heads = ["", "ci-info: ", "timeout", "no error", "Oops: 0 [#1]\n", "panic: a\n"];
  const log = heads.flatMap((head) => rows.map((row) => `${head}${row.repeat(2000)} info: warning: ERROR`)).join("\n");
  // The limit only turns a hang into a failure.
  assert.ok(timeLimit(await import("node:vm"))(() => void classified(log), 60_000));
});
