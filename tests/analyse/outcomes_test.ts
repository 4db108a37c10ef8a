import assert from "node:assert/strict";
import fc from "fast-check";
import { Checker } from "../../lib/analyse/check/checker.ts";
import { recordWith } from "../../lib/record/record.ts";
import { endOf, ENDS } from "../support/boot_ends.ts";
import { cases } from "../support/cases.ts";
import { checked, INIT, KERNEL, LOADER, PANIC, UP } from "../support/checked.ts";
import { classified } from "../support/classified.ts";

for (const { why, in: log, outcome, cause } of cases("outcomes")) {
  Deno.test(`outcome: ${why}`, () => {
    const { boots } = checked(log);
    assert.ok(outcome.includes(boots.at(-1)!.outcome), boots.at(-1)!.outcome);
    if (cause === null) assert.equal(boots.at(-1)!.cause, null);
    else assert.ok(boots.some((boot) => boot.cause && boot.cause.n >= cause[0] && boot.cause.n <= cause[1]));
  });
}

const at = (seconds: number, text: string) => `[${seconds.toFixed(6).padStart(12)}] ${text}`;
const chatter = (count: number, from = 3) =>
  Array.from({ length: count }, (_, n) => at(from + n / 100, `usb 1-${n}: new device`));
const oops = (seconds: number, name = "fan_probe") =>
  [
    "Unable to handle kernel NULL pointer dereference at virtual address 0000000000000048",
    "Internal error: Oops: 96000004 [#1] SMP",
    `pc : ${name}+0x5c/0x1f0`,
    "---[ end trace 0000000000000000 ]---",
  ].map((text) => at(seconds, text));
const caused = ([first, ...rest]: string[]) => [`☞${first}`, ...rest];
const SYSTEMD = [...INIT, at(2, "systemd[1]: Detected architecture arm64.")];

/** Logs that are too long to spell out in tests/cases/ends. */
const LONG_ENDS = [
  endOf("an oops that a long log survives is no boot", "", [...oops(8123), ...chatter(50, 8200)]),
  endOf("an initramfs that did not unpack", "crashed", [
    ...KERNEL,
    `☞${at(1, "Initramfs unpacking failed: junk in compressed archive")}`,
    ...chatter(60, 1),
    PANIC,
  ]),
  endOf("the oops that kills, not one long before", "crashed", [
    ...KERNEL,
    ...oops(1),
    ...chatter(50),
    ...caused(oops(9)),
    at(9, "Kernel panic - not syncing: Fatal exception"),
  ]),
  endOf("an oops that was survived, then a stall", "stalled", [...KERNEL, ...oops(1), ...chatter(50)]),
  endOf("dmesg", "booted", [...INIT.slice(4), ...chatter(10)]),
  endOf("user space that talks on without a login", "booted", [...INIT, ...Array(200).fill("camd: frame sent")]),
];

for (const { kind, outcomes, causes, lines } of [...ENDS, ...LONG_ENDS]) {
  Deno.test(`outcome: ${kind}`, () => {
    const { boots } = checked(lines);
    assert.equal(boots.map(({ outcome }) => outcome).join(" "), outcomes);
    assert.deepEqual(boots.flatMap(({ cause }) => cause?.n ?? []), causes);
  });
}

Deno.test("where --up names a line, a system at work is not up without it", () => {
  const working = [...INIT, "br0: port 1(eth0) entered forwarding state"];
  assert.deepEqual([checked(working).outcome, checked(working, { up: /ready/ }).outcome], ["booted", "stalled"]);
});

Deno.test("a stall says what it waited for and how long, or that the console may be all that stopped", () => {
  const stall = (...lines: string[]) => checked(lines).boots[0].stall!;
  const root = stall(...KERNEL, at(1.5, "Waiting for root device /dev/sda2..."), at(33.5, "vdd_sd: disabling"));
  assert.deepEqual([root.waitingFor, root.seconds, root.mayBeConsole], ["the root device /dev/sda2", 32, false]);
  assert.equal(
    stall(...SYSTEMD, "[ ***  ] A start job is running for Data Disk (9s / no limit)").waitingFor,
    "the start job of Data Disk",
  );
  assert.equal(
    stall(...KERNEL, at(1.5, "Waiting for root device /dev/sda2..."), at(2, "VFS: Mounted root (ext4 filesystem)"))
      .waitingFor,
    undefined,
  );
  assert.ok(stall(...LOADER, "Starting kernel ...").mayBeConsole);
  assert.ok(stall(...KERNEL, at(1, "printk: bootconsole [uart0] disabled")).mayBeConsole);
  assert.ok(!stall(...KERNEL.slice(0, 6)).mayBeConsole);
});

Deno.test("a boot is up at its prompt, though a target came a moment before", () => {
  assert.equal(
    checked([...SYSTEMD, "[  OK  ] Reached target Login Prompts.", "heron login: "]).boots[0].up!.text,
    "heron login: ",
  );
});

Deno.test("an unfinished prompt counts until its line replaces it", () => {
  const checker = new Checker();
  checker.push(classified(INIT));
  assert.deepEqual(checker.boots().map(({ outcome, sure }) => [outcome, sure]), [["stalled", false]]);
  const line = { n: INIT.length + 1, boot: 1 };
  checker.push([recordWith({ ...line, kind: "partial", stage: "login", text: "heron login: " })]);
  assert.deepEqual(checker.boots().map(({ outcome, sure }) => [outcome, sure]), [["booted", true]]);
  checker.push([recordWith({ ...line, stage: "init", text: "heron login: is what the next line will say" })]);
  assert.equal(checker.result().outcome, "stalled");
});

Deno.test("the answer depends neither on where batches end, nor on being asked early", () => {
  const logs = [...ENDS, ...LONG_ENDS].map(({ lines }) => lines);
  fc.assert(
    fc.property(
      fc.array(fc.constantFrom(...logs), { minLength: 1, maxLength: 3 }),
      fc.integer({ min: 1, max: 9 }),
      (parts, size) => {
        const records = classified(parts.flat(), { readsAhead: true });
        const checker = new Checker();
        for (let from = 0; from < records.length; from += size) {
          checker.push(records.slice(from, from + size));
          checker.result();
        }
        assert.deepEqual(checker.result(), checked(parts.flat()));
      },
    ),
    { seed: 15, numRuns: 25 },
  );
});

Deno.test("in a loop of thousands of boots, the one that ends differently is kept", () => {
  const good = [LOADER[0], "Starting kernel ...", "heron login: "];
  const log = checked([
    ...Array(2100).fill(good).flat(),
    LOADER[0],
    "Starting kernel ...",
    PANIC,
    ...Array(5).fill(good).flat(),
  ]);
  assert.equal(log.outcome, "crashed");
  assert.ok(log.omittedBoots > 0);
  assert.equal(log.boots.length + log.omittedBoots, 2106);
});

Deno.test("one oops is one finding, and its function tells it from another", () => {
  const { findings } = checked([...UP, ...oops(10), ...oops(20), ...oops(30, "led_probe")]);
  assert.deepEqual(findings.filter(({ text }) => /NULL|Oops/.test(text)).map(({ count, deadly }) => [count, deadly]), [[
    2,
    true,
  ], [1, true]]);
});
