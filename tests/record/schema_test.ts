import assert from "node:assert/strict";
import { Ajv } from "ajv";
import schema from "../../docs/record.schema.json" with { type: "json" };
import { cases, latin1 } from "../support/cases.ts";
import { records, sh } from "../support/shell.ts";

// The schema lets other keys pass, but our own commands write none.
const validate = new Ajv({ strictRequired: false }).compile({ ...schema, additionalProperties: false });

const BYTES = latin1(`${cases("terminal").map((row) => row.in).join("\n")}\n\x1b[0m`);
const SCRIPTS = [
  "l2h-ts",
  "l2h-classify --explain",
  "l2h-ts -- sh -c 'printf a; sleep 0.3; echo b'",
  "l2h-classify --explain examples/boot.log examples/boot.ndjson",
  "l2h-classify --rules examples/tasks.jsonc --highlight red:a examples/tasks.log",
  "l2h-spacer examples/boot.ndjson",
  "l2h-grep -C1 Failed examples/boot.log",
  "l2h-log --level warn --tag fan stopped",
  "l2h-classify tests/fixtures/page-v1.html",
  "l2h-classify tests/fixtures/records-v1.ndjson",
];

for (const script of SCRIPTS) {
  Deno.test(`the output of ${script} fits the schema`, async () => {
    const { code, stdout, stderr } = await sh(script, { input: BYTES });
    assert.equal(code, 0, stderr);
    assert.notEqual(stdout, "");
    assert.match(stdout, /^(?:\{"l2h":1,.*\n)+$/s);
    for (const record of records(stdout)) {
      assert.ok(validate(record), `${JSON.stringify(record)}: ${JSON.stringify(validate.errors)}`);
    }
  });
}

Deno.test("the schema refuses what is no record", () => {
  const line = { l2h: 1, n: 1, text: "a" };
  assert.ok(validate(line));
  for (
    const wrong of [{ l2h: 2 }, { n: 0 }, { text: "\x1b" }, { text: undefined }, { level: "warning" }, { time: "noon" }]
  ) {
    assert.ok(!validate({ ...line, ...wrong }), JSON.stringify(wrong));
  }
});
