import assert from "node:assert/strict";
import { INIT, KERNEL, PANIC, UP } from "../support/checked.ts";
import { CORPUS, testNeeding } from "../support/needs.ts";
import { Live, ROOT, sh, tempDir } from "../support/shell.ts";

const text = (...lines: string[]) => lines.map((line) => `${line}\n`).join("");
const NEW_ERROR = "[    3.000000] fan: probe of 2-0040 failed with error -5";
const HOSTILE = '[    2.000000] Kernel panic - not syncing: ``` <b>&]]> "x" \uffff';

function folderWith(logs: Record<string, string[]>) {
  const cwd = tempDir();
  for (const [name, lines] of Object.entries(logs)) Deno.writeTextFileSync(`${cwd}/${name}`, text(...lines));
  return { cwd };
}

async function report(command: string, options = {}) {
  return JSON.parse((await sh(command, options)).stdout);
}

Deno.test("a good boot takes five lines, and exits with 0", async () => {
  const { code, stdout } = await sh("l2h-check examples/boot.ndjson");
  assert.equal(code, 0);
  assert.match(stdout, /^Boot 1 booted in 33\.71 s\n.*U-Boot 2023\.01.* Linux 6\.1\.0/);
  assert.ok(stdout.trimEnd().split("\n").length <= 5, stdout);
});

Deno.test("a panic loop is told once, on one screen, with its cause, evidence and advice", async () => {
  const { code, stdout } = await sh("l2h-check examples/panic-loop.log");
  assert.equal(code, 1);
  assert.match(
    stdout,
    /^Boots 1-3 crashed in the kernel, in a loop of 3\n {2}Heron Carrier rev B · U-Boot 2024\.01 · Linux 6\.6\.14\n/,
  );
  assert.match(stdout, /root=\/dev\/mmcblk1p2\n {2}> 19 .*Cannot open root device[^]*mmcblk0p2[^]*Try: /);
  assert.ok(stdout.split("\n").length <= 24, stdout);
});

Deno.test("text, records and a page give one answer, from a file or a pipe", async () => {
  const { logs: [expected] } = await report("l2h-check --json examples/panic-loop.log");
  for (const step of ["cat", "l2h-classify", "l2h-tohtml"]) {
    const { logs } = await report(`${step} examples/panic-loop.log | l2h-check --json`);
    assert.deepEqual(logs, [{ ...expected, file: "-" }], step);
  }
});

Deno.test("a log that is no boot has no outcome, and still its findings", async () => {
  const input = text("12:00:31 [INFO] started", "12:00:32 [ERROR] disk 3 is full", "12:00:33 [ERROR] disk 4 is full");
  const { code, stdout } = await sh("l2h-check", { input });
  assert.equal(code, 0);
  assert.match(stdout, /no outcome[^]*disk 3 is full \(2 times\)/);
  assert.deepEqual(
    (await report("l2h-check --json", { input })).logs.map(({ outcome, boots }: never) => [outcome, boots]),
    [[null, []]],
  );
});

Deno.test("many logs get a line each, and are grouped by cause", async () => {
  const folder = folderWith({
    a: [...KERNEL, PANIC],
    b: UP,
    c: [...KERNEL, NEW_ERROR, PANIC.replace("2.14", "7.91")],
    d: INIT,
  });
  const { code, stdout } = await sh("l2h-check a b c d", folder);
  assert.equal(code, 1);
  assert.match(stdout, /^a: crashed.*\nb: booted.*\nc: crashed.*\nd: stalled.*\n\n.*\n\n2 of 4 boots: crashed/);
  const { logs, groups } = await report("l2h-check --json a b c d", folder);
  assert.deepEqual(groups.map(({ files }: never) => files), [["a", "c"], ["d"]]);
  assert.equal(groups[0].signature, logs[0].boots[0].cause.signature);
});

Deno.test("a damaged log is an error, and costs the others nothing", async () => {
  const { code, stdout, stderr } = await sh(
    "seq 9999 | gzip | head -c 3000 > cut.gz; l2h-check cut.gz b",
    folderWith({ b: UP }),
  );
  assert.equal(code, 2);
  assert.match(stderr, /cut\.gz/);
  assert.match(stdout, /^cut\.gz: unreadable.*\nb: booted/);
});

Deno.test("only what is new fails, and a crash is never accepted", async () => {
  const folder = folderWith({ good: UP, worse: [...UP, NEW_ERROR], dead: [...KERNEL, PANIC] });
  const code = async (args: string) => (await sh(`l2h-check ${args}`, folder)).code;
  const known = () => Deno.readTextFileSync(`${folder.cwd}/known`);
  assert.equal(await code("--fail-on error good"), 1);
  assert.equal(await code("--known known --fail-on error good"), 2);
  assert.equal(await code("--known known --accept --fail-on error good"), 0);
  assert.match(known(), /^#.*\n[\da-f]{10} {2}error {2}heron-codec: probe of 1-001b failed with error -121\n$/);
  const accepted = known();
  assert.equal(await code("--known known --fail-on error good"), 0);
  assert.equal(await code("--known known --fail-on fatal worse"), 0);
  const worse = await sh("l2h-check --known known --fail-on error worse", folder);
  assert.equal(worse.code, 1);
  assert.match(worse.stdout, /1 error new, 1 known\n.*2-0040.*\n$/);
  assert.equal(await code("--known known --accept dead"), 1);
  assert.equal(known(), accepted);
});

Deno.test("flags that cannot work are refused, and no file is lost", async () => {
  const folder = folderWith({ good: UP, notes: ["buy milk"] });
  const refusals = {
    "--accept good": /no file to add to/,
    "--known notes --accept good": /notes:1: .*signature/,
    "--known good --accept good": /overwrite the input/,
    "--junit good good": /overwrite the input/,
    "--json --markdown good": /each choose the output/,
    "--markdown --max-bytes 10 good": /--max-bytes/,
  };
  for (const [args, message] of Object.entries(refusals)) {
    const { code, stdout, stderr } = await sh(`l2h-check ${args}`, folder);
    assert.deepEqual([code, stdout], [2, ""], args);
    assert.match(stderr, message);
  }
  assert.equal((await sh("cat good notes", folder)).stdout, text(...UP, "buy milk"));
});

Deno.test("--up names the line at which a boot is up", async () => {
  const folder = folderWith({ login: UP, ready: [...INIT, "pumpd: ready"] });
  const { logs } = await report("l2h-check --json --up 'pumpd: ready' login ready", folder);
  assert.deepEqual(logs.map(({ outcome }: never) => outcome), ["stalled", "booted"]);
});

Deno.test("the end of a capture survives in its file", async () => {
  const folder = folderWith({ stall: KERNEL, odd: [...UP, "pump 2 ran dry"], none: [] });
  const capture = async (file: string, flags: string) =>
    (await report(`l2h-ts ${flags} -- sh -c 'cat ${file}; exec sleep 60' > saved; l2h-check --json saved`, folder))
      .logs[0].boots[0];
  const [stall, odd, none] = [
    await capture("stall", "--idle 1s"),
    await capture("odd", "--fail-on dry"),
    await capture("none", "--timeout 100ms"),
  ];
  assert.deepEqual([stall.outcome, stall.ended], ["stalled", "ended by --idle 1.00 s"]);
  assert.ok(stall.stall.seconds >= 0.99);
  assert.deepEqual([odd.outcome, odd.cause.text], ["failed", "pump 2 ran dry"]);
  assert.deepEqual([none.outcome, none.stage], ["stalled", null]);
});

Deno.test("a port that never appears is not told as a silent board", async () => {
  const { stdout } = await sh("l2h-ts ./absent --wait --until login: --timeout 300ms | l2h-check", { cwd: tempDir() });
  assert.match(stdout, /before \S*absent could\s+be opened/);
});

Deno.test("a boot that a filter has cut is not said to have stalled for sure, and gets no advice", async () => {
  for (const filter of ["--stage kernel", "--level warn"]) {
    const { stdout } = await sh(`l2h-grep ${filter} examples/boot.ndjson | l2h-check`);
    assert.match(stdout, /unless the rest was filtered out\n[^]*Lines of this log are missing/);
    assert.doesNotMatch(stdout, /Try:/);
  }
  assert.doesNotMatch((await sh("l2h-classify examples/stall.log | l2h-check")).stdout, /filtered|missing, so/);
});

Deno.test("--explain names the rule that knew the cause", async () => {
  const { logs: [{ boots: [{ cause }] }] } = await report("l2h-check --json examples/panic-loop.log");
  assert.ok((await sh("l2h-check --explain examples/panic-loop.log")).stdout.includes(`  Rule: ${cause.rule}\n`));
});

Deno.test("a live log is told as soon as its outcome is sure, and nothing twice", async () => {
  await using live = new Live("l2h-check");
  await live.write(`${text(...INIT)}heron login: `);
  await live.sees("Boot 1 booted");
  await live.write(text("", PANIC));
  await live.sees(/Boot 1 crashed after it was up[^]*Try: /);
  await live.closeInput();
  assert.equal(await live.done, 1);
  assert.equal(live.stdout.match(/crashed/g)!.length, 1);
  assert.match(live.stdout, /Findings: /);
});

testNeeding(["python3"], "JUnit has a test for each boot, and log text stays text", async () => {
  const folder = folderWith({ "a<&": [...UP, ...KERNEL, HOSTILE], b: ["no boot"] });
  const read = `import json, xml.etree.ElementTree as x
root = x.parse("out.xml").getroot()
print(json.dumps([root.attrib, [[c.get("classname"), [[p.tag, p.get("message")] for p in c]] for c in root.iter("testcase")]]))`;
  const [totals, tests] = await report(
    `l2h-check --junit out.xml --fail-on error 'a<&' b >&2; python3 -c '${read}'`,
    folder,
  );
  assert.deepEqual([totals.tests, totals.failures, totals.skipped], ["5", "2", "1"]);
  assert.deepEqual(tests.slice(0, 2), [["a<&", []], ["a<&", [[
    "failure",
    `crashed in the kernel: ${HOSTILE.replace("\uffff", "\ufffd")}`,
  ]]]]);
});

Deno.test("the digest keeps to its bytes, leads with the answer, and keeps log text in code blocks", async () => {
  const errors = Array.from(
    { length: 400 },
    (_, n) => `[    1.000000] größe_${n.toString(26).replace(/\d/g, (d) => "qrstuvwxyz"[+d])}x: probe failed`,
  );
  const input = text(...KERNEL, "[    0.950000] Machine model: <img src=x> [a](b)", ...errors, HOSTILE);
  for (const limit of [8000, 1500, 200]) {
    const { code, stdout, bytes } = await sh(`l2h-check --markdown ${limit === 8000 ? "" : `--max-bytes ${limit}`}`, {
      input,
    });
    assert.equal(code, 1);
    assert.ok(bytes.length <= limit && bytes.length > limit / 2, `${bytes.length} of ${limit}`);
    assert.match(stdout, /^## Standard input: crashed\n[^]*\*Cut to fit\.\*\n$/);
    assert.doesNotMatch(stdout.replace(/^(`{3,})text\n[^]*?\n\1\n/gm, ""), /```|(?<!\\)[<[]/);
    if (limit > 200) assert.ok(stdout.includes(`\n> 411  ${HOSTILE}\n`), stdout);
  }
});

Deno.test("--redact covers the evidence and the findings", async () => {
  const input = text(
    ...KERNEL.map((line) => line.replace("root=", "password=Tr0ub4dor-x9 root=")),
    "[    1.000000] eth0: error: no link for 00:1b:44:11:3a:b7",
    PANIC,
  );
  const { stdout } = await sh("l2h-check --redact --json", { input });
  assert.match(stdout, /Kernel command line[^]*no link for/);
  assert.doesNotMatch(stdout, /Tr0ub4dor|11:3a:b7/);
});

testNeeding(["corpus"], "real boots get the outcomes and causes that reading them gives", async () => {
  const { logs } = await report(`l2h-check --json '${CORPUS}'/boot/*`, { cwd: ROOT });
  const told = logs.map(({ file, boots }: { file: string; boots: { outcome: string; cause?: { n: number } }[] }) => [
    file.replace(/.*\/|\.\w+$/g, ""),
    boots.map(({ outcome, cause }) => cause ? `${outcome}@${cause.n}` : outcome).join(" "),
  ]);
  assert.deepEqual(Object.fromEntries(told), {
    "allwinner-d1-opensbi": "booted",
    "bbb-grabserial": "booted",
    "chromebook-coreboot-oops-panic": "crashed@2141 stalled crashed@5898 stalled booted",
    "chromebook-coreboot-systemd": "booted",
    "fvp-lava-stamped": "booted",
    "juno-tfa-uboot-systemd": "booted",
    "opensuse-x86-raw-ansi": "restarted booted booted booted",
    "orion-o6-uefi-putty": "stalled",
    "rpi1-uboot-panic": "crashed@400 crashed@829 crashed@1258",
    "rpi3-tslog": "booted",
  });
});
