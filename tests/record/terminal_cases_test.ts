import assert from "node:assert/strict";
import { cases, latin1 } from "../support/cases.ts";
import { lines, sh } from "../support/shell.ts";

for (const row of cases("terminal")) {
  Deno.test(`bytes: ${row.why}`, async () => {
    const result = await sh("l2h-classify --json", { input: latin1(row.in) });
    assert.equal(result.code, 0, result.stderr);
    assert.deepEqual(lines(result.stdout).map((line) => line.text.trimEnd()), row.text);
  });
}
