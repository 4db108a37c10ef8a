import assert from "node:assert/strict";
import fc from "fast-check";
import { formatRecord, formatRecords } from "../../lib/record/ndjson/format_record.ts";
import { parseRecord } from "../../lib/record/ndjson/parse_record.ts";
import { recordTimes } from "../../lib/record/ndjson/record_times.ts";
import { LEVELS, recordWith } from "../../lib/record/record.ts";
import { RecordParser } from "../../lib/record/ndjson/record_parser.ts";

const words = fc.constantFrom("", "init", "a b", "é😀", 'say "hi"', "a\\b", "\t", "\x1b[31m", "\x85", "{", "}", "\r\n");
const written = fc.record({
  run: fc.constantFrom("k3f9x2", "a-long-name-for-a-run"),
  n: fc.constantFrom(1, 57, 2 ** 53 - 1),
  time: fc.constantFrom("2026-03-01T14:39:11.771402+01:00", "2026-03-01T14:39:11.771402", "2026-03-01T14:39:11Z"),
  t: fc.constantFrom(0, 2.974317, 1e-7, -1),
  text: words,
  eol: fc.constantFrom("\r\n", ""),
  src: words,
  stage: fc.constantFrom("kernel", "init"),
  boot: fc.constantFrom(0, 1, 2),
  level: fc.constantFrom(...LEVELS),
  class: words,
  block: fc.constant(3),
  fields: fc.dictionary(fc.constantFrom("pid", "__proto__", "text"), words),
}, { requiredKeys: ["n", "text"] }).map((keys) => formatRecord(recordWith(keys)));

const endings = fc.constantFrom(
  ...[',"text":"again"}', ',"n":9}', ',"level":"loud"}', ',"boot":01}', ',"fields":{"a":1}}', ',"mine":[1]}'],
  ...[',"kind":"marker"}', ',"tag":"x"}', "", "} ", "}}"],
);
const changed = fc.tuple(written, endings).map(([line, ending]) => line.slice(0, -1) + ending);

Deno.test("the fast parser reads what parseRecord does", () => {
  fc.assert(
    fc.property(fc.array(fc.oneof(written, changed)), (lines) => {
      const parser = new RecordParser();
      for (const line of [...lines, ...lines.toReversed()]) {
        assert.deepEqual(parser.parse(line), parseRecord(line), line);
      }
    }),
    { seed: 11, numRuns: 500 },
  );
});

Deno.test("a change to one record's fields leaves the next one's alone", () => {
  const parser = new RecordParser();
  const line = '{"l2h":1,"n":1,"text":"up","fields":{"pid":"7"}}';
  Object.assign(parser.parse(line)!.fields!, { pid: "8" });
  assert.deepEqual(parser.parse(line)!.fields, { pid: "7" });
});

Deno.test("a record is written as it was read, unless any one key has changed", () => {
  const line = '{"l2h":1,"n":1,"t":1.50,"text":"up","class":"app"}';
  const parse = () => new RecordParser(true).parse(line)!;
  assert.equal(formatRecords([parse()]), `${line}\n`);
  for (const key of Object.keys(recordWith({}))) {
    const record = Object.assign(parse(), { [key]: "other" });
    assert.equal(formatRecords([record]), `${formatRecord(record)}\n`, key);
  }
});

Deno.test("the times of a record are those that parseRecord gives", () => {
  const times = (line: string, parse: typeof parseRecord) => {
    const { run, n, time, t, dur, kind } = parse(line)!;
    return [run, n, time, t, dur, kind];
  };
  const lines = fc.sample(written, { seed: 12, numRuns: 500 })
    .flatMap((line) => [line, line.replace(/\}$/, ',"kind":"marker"}'), line.replace(/\}$/, ',"t":9}')])
    .filter((line) => recordTimes(line) !== undefined);
  assert.ok(lines.length > 50);
  for (const line of lines) assert.deepEqual(times(line, recordTimes), times(line, parseRecord), line);
});
