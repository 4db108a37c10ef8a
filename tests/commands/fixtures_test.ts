/** What users stored with format version 1. The fixtures never change; every later release must open them whole. */
import assert from "node:assert/strict";
import { lines, records, ROOT, sh } from "../support/shell.ts";

const RECORDS = "tests/fixtures/records-v1.ndjson";
const stored = records(Deno.readTextFileSync(`${ROOT}/${RECORDS}`));

Deno.test("a record file of version 1 passes through with every key", async () => {
  const read = records((await sh(`l2h-classify ${RECORDS}`)).stdout);
  assert.equal(read.length, stored.length);
  stored.forEach((record, at) => assert.deepEqual({ ...read[at], ...record }, read[at]));
});

Deno.test("a record file of version 1 gives its bytes, its page and its profile", async () => {
  const { bytes } = await sh(`l2h-totext --raw ${RECORDS}`);
  assert.ok(String.fromCharCode(...bytes).endsWith("fand[3]: 41\xb0C\r\nboard login: \x1b[0m"));
  const shown = ({ n, text, t, level, stage }: Record<string, unknown>) => [n, text, t, level, stage];
  const page = await sh(`l2h-tohtml ${RECORDS} | l2h-classify`);
  assert.deepEqual(lines(page.stdout).map(shown), stored.filter((record) => !record.kind).map(shown));
  assert.equal(JSON.parse((await sh(`l2h-profile --json ${RECORDS}`)).stdout).boots[0].total, 6);
});

Deno.test("a rule file of version 1 decides as it did", async () => {
  const input = "10.00.00;ok;fanctl 1.0\n10.00.02;hot;'fan1; 900 rpm'\ndump\n r0\nend\n";
  const log = lines((await sh("l2h-classify --rules tests/fixtures/rules-v1.jsonc", { input })).stdout);
  assert.deepEqual(log.map((line) => [line.t, line.stage, line.level, line.class, line.block]), [
    [0, "app", undefined, "other", undefined],
    [2, "app", "warn", "fan", undefined],
    ...Array(3).fill([undefined, "app", "error", "fan", 3]),
  ]);
  assert.deepEqual(log[1].fields, { at: "10.00.02", state: "hot", message: "fan1; 900 rpm", unit: "fan1" });
});
