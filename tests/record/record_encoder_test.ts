import assert from "node:assert/strict";
import fc from "fast-check";
import { formatRecords } from "../../lib/record/ndjson/format_record.ts";
import { RecordEncoder } from "../../lib/record/ndjson/record_encoder.ts";
import { encodeByKernel } from "../../lib/record/ndjson/records_kernel.ts";
import { createRecord, recordWith } from "../../lib/record/record.ts";
import { logLine } from "../support/log_lines.ts";

const seldom = <T>(arbitrary: fc.Arbitrary<T>) => fc.oneof({ weight: 8, arbitrary: fc.constant(undefined) }, arbitrary);
const label = seldom(fc.constantFrom("", "a", 'é"'));

const record = fc.record({
  run: label,
  n: fc.oneof(fc.nat(1100), fc.maxSafeNat()),
  time: seldom(fc.constantFrom("2026-03-01T14:39:11.000000", "2026-03-01T14:39:12.500000+01:00")),
  t: fc.option(fc.oneof(fc.maxSafeNat(), fc.nat(), fc.nat(20)).map((micros) => micros / 1e6), { nil: undefined }),
  dur: seldom(fc.double({ noNaN: true })),
  text: fc.oneof({ weight: 100, arbitrary: logLine }, fc.constantFrom("a\nb", "\x01", "\ud800")),
  raw: seldom(fc.constant("\x1b[0m")),
  eol: label,
  src: label,
  kind: seldom(fc.constantFrom("marker", "meta")),
  stage: label,
  boot: seldom(fc.nat(3)),
  level: seldom(fc.constantFrom("warn", "info")),
  class: label,
  block: seldom(fc.nat(3)),
  prefix: seldom(fc.nat(3)),
  fields: fc.constantFrom(undefined, {}, { a: "1" }, { a: "2" }, { a: "1", b: "1" }, { b: "1", a: "1" }),
  tag: label,
}).map((keys) => recordWith(keys as never));

Deno.test("the encoder writes any records as formatRecords does", () => {
  const encoder = new RecordEncoder();
  let byKernel = 0;
  fc.assert(
    fc.property(fc.array(record, { maxLength: 40, size: "max" }), fc.double({ noNaN: true }), (all, t) => {
      if (all.length > 0) all[0].t = t;
      assert.equal(new TextDecoder().decode(encoder.encode(all)), formatRecords(all));
      if (all.length >= 16 && encodeByKernel(all) !== undefined) byKernel++;
    }),
    { seed: 8, numRuns: 600 },
  );
  assert.ok(byKernel > 100, `the kernel wrote only ${byKernel} batches`);
});

Deno.test("the encoder takes long lines, of wide characters and of controls", () => {
  const all = ["é", "起", "😀", "a"].map((it, at) => createRecord(at + 1, it.repeat(70_001)));
  all.push({ ...createRecord(5, ',"raw":"'), raw: '\0😀,"raw":"'.repeat(20_000), eol: "" });
  for (const line of all) {
    assert.equal(new TextDecoder().decode(new RecordEncoder().encode([line])), formatRecords([line]));
  }
});

Deno.test("the encoder spells every character of a noisy line as JSON does", () => {
  const all = Array.from({ length: 0x10000 / 16 }, (_, at) => ({
    ...createRecord(at + 1, String.fromCharCode(...Array.from({ length: 16 }, (_, unit) => 16 * at + unit))),
    raw64: "/w==",
  }));
  all.push({ ...all[0], text: "a\tb" }, { ...all[0], text: "😀" });
  assert.equal(new TextDecoder().decode(new RecordEncoder().encode(all)), formatRecords(all));
});
