import assert from "node:assert/strict";
import fc from "fast-check";
import { cases } from "../support/cases.ts";
import { classified, labelled } from "../support/classified.ts";
import { lines, sh } from "../support/shell.ts";

for (const row of cases("times")) {
  Deno.test(`times: ${row.why}`, async () => {
    // A zone with an odd offset and summer time, and another language, must change nothing.
    const env = { TZ: "Australia/Lord_Howe", LANG: "de_DE.UTF-8" };
    const records = lines((await sh("l2h-classify --json", { input: row.in, env })).stdout);
    assert.deepEqual(records.map((record) => record.t ?? null), row.t);
    if (row.time) assert.equal(records[0].time.slice(0, row.time.length), row.time);
  });
}

const CLOCKS = {
  "a gap of days is real": `
    0      |Mar  1 14:00:00 host app[1]: a
    777600 |Mar 10 14:00:00 host app[1]: b`,
  "a clock that is set back is a step, and time runs on": `
    0 |2026-03-01 15:00:00 a
    2 |2026-03-01 15:00:02 b
    2 |2026-03-01 14:00:00 c
    5 |2026-03-01 14:00:03 d`,
  "one stray old stamp is no step": `
    0 |2026-03-01 15:00:00 a
    2 |2026-03-01 15:00:02 b
    2 |2026-03-01 14:00:00 c
    5 |2026-03-01 15:00:05 d`,
  "a leap at a line that tells of setting the clock is no wait": `
    0 |Mar  1 14:00:00 host app[1]: a
    1 |Mar  1 14:00:01 host app[1]: b
    1 |Mar  3 09:00:00 host systemd[1]: Time has been changed
    3 |Mar  3 09:00:02 host app[1]: c`,
  "the quiet after the clock was set is real": `
    0    |Mar  1 14:00:00 host app[1]: a
    0    |Mar  3 09:00:00 host systemd-timesyncd[3]: Contacted time server 192.0.2.1:123 (pool).
    0    |Mar  3 09:00:00 host systemd-timesyncd[3]: Initial clock synchronization to Tue 2026-03-03 09:00:00 UTC.
    7200 |Mar  3 11:00:00 host app[1]: b`,
  "so is the quiet after a clock was found to be right": `
    0   |Mar  3 09:00:00 host systemd-timesyncd[3]: Initial clock synchronization to Tue 2026-03-03 09:00:00 UTC.
    300 |Mar  3 09:05:00 host app[1]: a`,
  "a line may tell of a step just before it": `
    0 |Mar  1 14:00:00 host chronyd[3]: System clock wrong by 154800.1 seconds
    0 |Mar  3 09:00:00 host app[1]: a`,
  "a switch that learns the time drops its star": `
    0 |*Mar  1 00:01:00.000: %SYS-5-RESTART: a
    0 |Mar  9 10:00:00.000: %NTP-5-PEERSYNC: b
    4 |Mar  9 10:00:04.000: %SYS-5-CONFIG_I: c`,
  "a microcontroller that restarts counts on": `
    0    |I (30) app: a
    5    |I (5030) app: b
    5.03 |I (30) app: a
    6.03 |I (1030) app: b`,
  "a quoted stamp of another kind is not the log's clock": `
    0 |[    1.000000] a
    1 |[    2.000000] b
      |2026-03-01 14:39:08 a date in the output of a command
    2 |[    3.000000] c`,
  "dmesg's output is no restart": `
    0  |[    0.000000] Linux version 6.1.0
    30 |[   30.000000] eth0: link up
       |/ # dmesg
       |[    0.000000] Linux version 6.1.0
       |[    3.000000] mmc0: card found
       |[   30.000000] eth0: link up
       |/ #
    45 |[   45.000000] eth0: link down`,
};

for (const [what, rows] of Object.entries(CLOCKS)) {
  Deno.test(`times: ${what}`, () => {
    const { answers, texts } = labelled(rows);
    assert.deepEqual(classified(texts).map((line) => String(line.t ?? "")), answers);
  });
}

Deno.test("a log that is printed newest first keeps time and gets no t, in a later command too", async () => {
  const input = [50, 40, 40, 12, 3].map((second) => `2026-03-01T14:39:${second + 100}Z a\n`.replace(":1", ":")).join(
    "",
  );
  const records = lines((await sh("l2h-classify | l2h-classify", { input })).stdout);
  assert.deepEqual(records.map((record) => record.t), Array(5).fill(undefined));
  assert.equal(records[4].time, "2026-03-01T14:39:03.000000+00:00");
});

Deno.test("t never decreases, whatever the stamps", () => {
  const two = (value: number) => String(value).padStart(2, "0");
  const line = fc.tuple(fc.nat(3), fc.nat(23), fc.nat(59), fc.integer({ min: 1, max: 28 })).map(([kind, a, b, day]) =>
    [
      `[ ${a * b}.000000] x`,
      `[${two(a)}:${two(b)}:00.000] x`,
      `Mar ${two(day)} ${two(a)}:${two(b)}:00 x`,
      `[${a}.000000 0.100000] x`,
    ][kind]
  );
  const property = fc.property(fc.array(line, { maxLength: 60 }), (texts) => {
    const times = classified(texts).flatMap((record) => record.t ?? []);
    assert.deepEqual(times, times.toSorted((a, b) => a - b));
  });
  fc.assert(property, { seed: 5, numRuns: 200 });
});

Deno.test("--time-format reads a stamp that is not built in", async () => {
  const input = "at 03/01/2026 02:39:08.5 PM a\nat 03/01/2026 02:39:10.0 PM b\n";
  const { stdout, stderr } = await sh("l2h-classify --time-format '%m/%d/%Y %I:%M:%S.%f %p'", { input });
  assert.deepEqual(lines(stdout).map(({ t, time }) => [t, time]), [
    [0, "2026-03-01T14:39:08.500000"],
    [1.5, "2026-03-01T14:39:10.000000"],
  ]);
  assert.equal(stderr, "");
});

Deno.test("--time-format says when it matches no line, and refuses what it cannot read", async () => {
  const unmatched = await sh("l2h-classify --time-format '%H.%M.%S'", { input: "a\nb\n" });
  assert.match(unmatched.stderr, /"%H.%M.%S" matches no line/);
  assert.equal(lines(unmatched.stdout).length, 2);
  const unknown = await sh("l2h-tohtml --time-format '%H:%Q'", { input: "a\n" });
  assert.deepEqual([unknown.code, unknown.stdout], [2, ""]);
  assert.match(unknown.stderr, /unknown directive, %Q/);
});
