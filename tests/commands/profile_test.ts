import assert from "node:assert/strict";
import type { Boot } from "../../lib/analyse/profile/boot_profile.ts";
import type { TraceEvent } from "../../lib/output/report/chrome_trace.ts";
import { CORPUS, testNeeding } from "../support/needs.ts";
import { Terminal } from "../support/pty.ts";
import { captureOf, capturesFolder } from "../support/recordings.ts";
import { sh, tempDir } from "../support/shell.ts";
import { assertNear, bootSteps, stampedLog, type Step } from "../support/stamped_log.ts";

const BASE = captureOf("base-1");
const BOOT = stampedLog(bootSteps({}));
const PANIC = [
  ...bootSteps({ loader: [[0, "Hit any key to stop autoboot:  0"]] }).slice(0, 4),
  [0.1, "[    0.100000] Kernel panic - not syncing: VFS: Unable to mount root fs on unknown-block(0,0)"],
  [60, "[   60.100000] random: crng init done"],
  [0.1, "[   60.200000] usb 1-1: new high-speed USB device"],
] as const;

async function profile(
  input: string,
  flags: string = "",
): Promise<(Boot & { note?: string; outcome: string | null; cause: { n: number } | null })[]> {
  const { code, stdout, stderr } = await sh(`l2h-profile --json ${flags}`, { input });
  assert.equal(code, 0, stderr);
  const { report, version, boots } = JSON.parse(stdout);
  assert.deepEqual([report, version], ["profile", 1]);
  return boots;
}

function stageTimes({ stages }: Boot): [string, number | null][] {
  return stages.map(({ stage, seconds }) => [stage, seconds]);
}

Deno.test("each recording gives the times that were noted when it was made", async () => {
  // Starting kernel, Run /init, calibrate's start and end, and the prompt.
  const noted = [
    [2.70, 6.01, 27.73, 29.51, 33.71],
    [2.42, 6.21, 38.48, 40.06, 48.65],
    [2.38, 6.27, 35.47, 37.23, 42.95],
    [2.38, 6.27, 35.94, 41.72, 45.30],
    [2.42, 6.77, 33.76, 39.55, 43.16],
    [2.40, 6.42, 35.10, 40.69, 43.87],
  ];
  const boots = await profile("", `${capturesFolder()}/*.ndjson`);
  assert.equal(boots.length, noted.length);
  for (const [at, { stages, units, total }] of boots.entries()) {
    assert.deepEqual(stages.map(({ stage }) => stage), ["bootloader", "kernel", "init", "login"]);
    const { start, seconds } = units.find(({ name }) => name === "calibrate.service")!;
    const found = [stages[1].start!, stages[2].start!, start!, start! + seconds, total!];
    found.forEach((time, column) => assertNear(time, noted[at][column]));
  }
});

Deno.test("the report shows the total, bars, the countdown and the failed modem", async () => {
  const { stdout, code } = await sh("l2h-profile", { input: BASE });
  assert.equal(code, 0);
  assert.match(stdout, /^Boot 1 booted: 33\.71 s and 393 lines to the login prompt\n/);
  assert.match(stdout, /kernel +3\.3\d s +10% +█/);
  assert.match(stdout, /2\.01 s .*this line stayed open\n +14 +Hit any key to stop autoboot/);
  assert.match(stdout, /error +\d+ +\[FAILED\] Failed to start modem\.service/);
  assert.match(stdout, /2\.01 s +The bootloader counts down/);
  assert.doesNotMatch(stdout, /\x1b/);
});

Deno.test("a loop of panics is told once, begins with its outcome and its cause, and gets no advice", async () => {
  const input = stampedLog([...PANIC, ...PANIC, ...PANIC, ...bootSteps({})]);
  const { stdout } = await sh("l2h-profile", { input });
  assert.match(stdout, /^Boots 1-3 crashed in the kernel, in a loop of 3: .*\n +5 +.*Kernel panic/);
  assert.deepEqual(stdout.match(/^Boots? [\d-]+ \w+/gm), ["Boots 1-3 crashed", "Boot 4 booted"]);
  assert.doesNotMatch(stdout, /Advice|entropy/);
  assert.equal((await sh("l2h-profile --all", { input })).stdout.match(/^Boot \d/gm)?.length, 4);
  assert.deepEqual((await profile(input)).map(({ outcome, cause, advice }) => [outcome, cause?.n, advice]), [
    ["crashed", 5, []],
    ["crashed", 12, []],
    ["crashed", 19, []],
    ["booted", undefined, []],
  ]);
});

Deno.test("good boots are folded only if they took about as long", async () => {
  const input = stampedLog([0, 0.1, 9, 0.2].flatMap((wait) => bootSteps({ init: [[wait, "fsck done"]] })));
  const { stdout } = await sh("l2h-profile --budget total=4.15s", { input });
  assert.deepEqual(stdout.match(/^Boots? .* booted/gm), ["Boots 1-2, 4 booted", "Boot 3 booted"]);
  assert.match(stdout, /took from 4\.00 s to 4\.20 s/);
  assert.match(stdout, /MISSED +total took 4\.20 s/);
});

Deno.test("a stall gets no advice, but a log that is only cut short does", async () => {
  const start = [...PANIC.slice(0, 4), ...Array<Step>(20).fill([0.01, "[    0.000000] pump: probed"])];
  const advised = async (steps: readonly Step[], flags = "") =>
    (await profile(stampedLog(steps), flags))[0].advice.map(({ id }) => id);
  assert.deepEqual(await advised([...start, [1, "[    1.000000] Waiting for root device /dev/sda2..."]]), []);
  assert.deepEqual(await advised([...start, ...start]), []);
  assert.deepEqual(await advised([...start, ...start], "--to 'Linux version'"), ["countdown"]);
  assert.deepEqual(await advised(start), ["countdown"]);
});

Deno.test("no budget holds for the output of a command beside the board, and it says so", async () => {
  const texts = [["sh", "relay on"], ["board", "Starting kernel ..."], ["board", "heron login: "]];
  const input = texts.map(([src, text], t) => JSON.stringify({ l2h: 1, run: "a", n: t + 1, t, text, src }) + "\n").join(
    "",
  );
  const { code, stderr } = await sh("l2h-profile --budget total=20s", { input });
  assert.deepEqual([code, stderr], [0, "l2h-profile: the lines of sh are no boot, so no budget holds for them\n"]);
  assert.equal((await sh("l2h-profile --budget total=0.5s", { input })).code, 1);
});

Deno.test("budgets hold for boots past the 2,000 that are shown", async () => {
  const many = Array.from({ length: 2001 }, () => bootSteps({})).flat();
  const input = stampedLog([...many, ...bootSteps({ kernel: [[9, "[    0.100000] hum"]] })]);
  assert.equal((await sh("l2h-profile --budget total=20s", { input })).code, 0);
  const { code, stderr } = await sh("l2h-profile --budget kernel=5s", { input });
  assert.equal(code, 1);
  assert.match(stderr, /The boot at line 10006: kernel took 11\.00 s/);
});

Deno.test("on a terminal the report is coloured, and no line wraps", async () => {
  await using terminal = new Terminal("l2h-profile examples/boot.ndjson", { columns: 60 });
  assert.equal(await terminal.done, 0);
  assert.match(terminal.output, /\x1b\[[\d;]+m█/);
  const lines = terminal.output.replace(/\x1b\[[\d;]*m/g, "").split("\r\n");
  assert.deepEqual(lines.filter((line) => line.length > 60), []);
  assert.ok(lines.some((line) => line.length === 60 && line.endsWith("…")));
});

Deno.test("an oops is one problem, named by its cause", async () => {
  const kernel = [
    "------------[ cut here ]------------",
    "WARNING: CPU: 0 PID: 1 at drivers/pump/core.c:88 pump_probe+0x1c/0x90",
    "Modules linked in:",
    "---[ end trace 0000000000000000 ]---",
  ].map((text) => [0, `[    0.500000] ${text}`] as const);
  const [{ problems }] = await profile(stampedLog(bootSteps({ kernel })));
  assert.deepEqual(problems.map(({ n, count }) => [n, count]), [[5, 1]]);
});

Deno.test("waits and units come longest first, and a wait is placed at the line before it", async () => {
  const [{ gaps, units }] = await profile(BASE);
  for (const list of [gaps, units]) {
    assert.ok(list.every(({ seconds }, at) => at === 0 || seconds <= list[at - 1].seconds));
  }
  assert.deepEqual([gaps[0].n, gaps[0].next.n], [241, 242]);
  assert.match(gaps[0].text, /Initializing machine ID/);
  assert.deepEqual(units.filter(({ failed }) => failed).map(({ name }) => name), ["modem.service"]);
});

Deno.test("stamped text and a page give what the capture gives", async () => {
  const [capture] = await profile(BASE);
  const page = (await sh("l2h-tohtml", { input: BASE })).stdout;
  for (const [boot] of [await profile("", "examples/boot.log"), await profile(page)]) {
    assertNear(boot.total!, capture.total!);
    assert.deepEqual(boot.units.map(({ name }) => name), capture.units.map(({ name }) => name));
  }
});

Deno.test("idle time after the prompt belongs to no boot", async () => {
  const idle = [[300, "[  300.100000] usb 1-1: USB disconnect, device number 2"], [60, ""]] as const;
  const boots = await profile(stampedLog([...bootSteps({}), ...idle, ...bootSteps({ init: [[2, "fsck done"]] })]));
  assert.deepEqual(boots.map(({ total }) => total), [4, 6]);
  assert.deepEqual(stageTimes(boots[0]), [["bootloader", 1], ["kernel", 2], ["init", 1], ["login", 0]]);
  assert.equal(boots[0].gaps[0].seconds, 1.5);
});

Deno.test("--from and --to choose the part, past the prompt too", async () => {
  const input = stampedLog([...bootSteps({}), [3, "pumpd ready"], [9, "pumpd idle"]]);
  assert.equal((await profile(input, "--from 'Starting kernel' --to 'pumpd ready'"))[0].total, 6);
  assert.match((await sh("l2h-profile --to nowhere", { input })).stderr, /no line matches --to/);
  const missing = await sh("l2h-profile --from nowhere", { input });
  assert.deepEqual([missing.code, missing.stderr], [1, "l2h-profile: no line matches --from\n"]);
});

Deno.test("a log without times says so, and gets none", async () => {
  const input = "U-Boot 2024.01 (Jan 09 2024 - 10:00:00 +0000)\nHit any key to stop autoboot:  0\npump login: ";
  const [boot] = await profile(input);
  assert.deepEqual([boot.total, boot.gaps, boot.stages[0].seconds, boot.advice[0].seconds], [null, [], null, null]);
  const { stdout } = await sh("l2h-profile", { input });
  assert.match(stdout, /has no times/);
  assert.doesNotMatch(stdout, /\d m?s\b/);
});

Deno.test("a log with the kernel's stamps alone says so, and times only the kernel", async () => {
  const [boot] = await profile(bootSteps({}).map(([, text]) => `${text}\n`).join(""));
  assert.deepEqual([boot.timing, boot.total, boot.atLeast], ["kernel", 1.5, true]);
  assert.deepEqual(stageTimes(boot).slice(0, 2), [["bootloader", null], ["kernel", 1.5]]);
  assert.match(boot.note!, /Only the kernel/);
});

Deno.test("a kernel whose lines the journal stamped all at once gets no time, and meets no budget", async () => {
  const input = [
    "08.000100 box kernel: Linux version 6.1.0 (a@b) #1",
    "08.000200 box kernel: Freeing unused kernel memory: 4K",
    "08.000300 box kernel: Run /init as init process",
    "09.000300 box systemd[1]: Started ssh.service.",
  ].map((line) => `Mar 01 14:39:${line}\n`).join("");
  const [boot] = await profile(input);
  assert.deepEqual([stageTimes(boot), boot.atLeast], [[["kernel", null], ["init", 1]], true]);
  assert.match(boot.note!, /journalctl -b -o json/);
  assert.equal((await sh("l2h-profile --budget kernel=1s", { input })).code, 1);
  const others = await sh("cat > a; l2h-check a; l2h-diff a a", { input, cwd: tempDir() });
  assert.match(others.stdout, /log daemon/);
  assert.doesNotMatch(others.stdout, /kernel +0 ms/);
});

Deno.test("a log that is no boot has its waits", async () => {
  const [log] = await profile(stampedLog([[0, "compiling"], [7, "linking"], [2, "done"]]));
  assert.deepEqual([log.total, log.stages, log.gaps.map(({ n }) => n)], [9, [], [1, 2]]);
});

Deno.test("repeats of a problem are folded", async () => {
  const kernel = [3, 17, 250].map((tag) => [0, `[    0.${tag}00000] mmc0: error -110 on tag ${tag}`] as const);
  const [{ problems, problemCount }] = await profile(stampedLog(bootSteps({ kernel })));
  assert.deepEqual([problemCount, problems.map(({ count, n }) => [count, n])], [3, [[3, 4]]]);
});

Deno.test("a budget fails when over, never reached, never finished or untimed", async (test) => {
  const hung = stampedLog(bootSteps({}).slice(0, 3));
  const cases: [input: string, budgets: string, code: number, complaint: RegExp][] = [
    [BASE, "total=34s kernel=4s calibrate=2s", 0, /^$/],
    [BASE, "total=30s kernel=4s", 1, /^l2h-profile: total took 33\.71 s, 3\.71 s over its budget of 30\.00 s\n$/],
    [BASE, "modem.service=9s", 1, /never finished/],
    [BOOT, "kernel=1999ms", 1, /kernel took 2\.00 s/],
    [BOOT, "firmware=1s", 1, /firmware was never reached/],
    [hung, "total=30s init=9s kernel=9s", 1, /never reached.*\n.*init was never reached.*\n.*kernel never finished/],
    [BOOT + hung, "total=30s", 1, /^l2h-profile: Boot 2 of 2/],
    ["U-Boot 2024.01 (Jan 09 2024 - 10:00:00 +0000)\npump login: ", "total=30s", 1, /lacks the times/],
    ["", "total=30s", 1, /no lines/],
    [BOOT, "kernal=4s", 2, /Did you mean kernel/],
    [BOOT, "total=soon", 2, /needs a duration/],
    [stampedLog([bootSteps({})[0], [1, "=> reset"], [0, "resetting ..."], ...bootSteps({})]), "total=9s", 0, /^$/],
    [BOOT, "kernel=4s,total=40s", 0, /^$/],
    [BOOT, "kernel=4s,total=3s,", 1, /^l2h-profile: total took 4\.00 s.*\n$/],
    [BOOT, "'kernel=1s;total=40s'", 1, /^l2h-profile: kernel took.*\n$/],
    [BOOT, "kernel=4s+total=40s", 2, /Put a comma/],
    [BOOT, "30s", 2, /NAME=DURATION/],
  ];
  for (const [input, budgets, code, complaint] of cases) {
    await test.step(`${budgets}: ${complaint.source}`, async () => {
      const result = await sh(`l2h-profile ${budgets.replace(/\S+/g, "--budget $&")}`, { input });
      assert.match(result.stderr, complaint);
      assert.equal(result.code, code);
    });
  }
});

Deno.test("the trace holds every stage and unit in microseconds, and no two slices of a track overlap", async () => {
  const cwd = tempDir();
  const [boot] = await profile(BASE, `--trace ${cwd}/trace.json`);
  const events: TraceEvent[] = JSON.parse(Deno.readTextFileSync(`${cwd}/trace.json`)).traceEvents;
  const slices = events.filter(({ ph }) => ph === "X");
  assertNear(slices.find(({ name }) => name === "kernel")!.ts!, 2.70e6, 1e4);
  assertNear(slices.find(({ name }) => name === "calibrate.service")!.dur!, 1.78e6, 1e4);
  assert.ok(boot.units.every((unit) => slices.some(({ name }) => name === unit.name)));
  for (const track of Map.groupBy(slices, ({ tid }) => tid).values()) {
    assert.ok(track.every(({ ts }, at) => at === 0 || ts! >= track[at - 1].ts! + track[at - 1].dur!));
  }
});

Deno.test("--trace never overwrites the log, and a file that cannot be written is an error", async () => {
  const cwd = tempDir();
  Deno.writeTextFileSync(`${cwd}/boot.log`, BOOT);
  assert.match((await sh("l2h-profile --trace boot.log boot.log", { cwd })).stderr, /would overwrite/);
  assert.equal(Deno.readTextFileSync(`${cwd}/boot.log`), BOOT);
  assert.equal((await sh("l2h-profile --trace no/such.json boot.log", { cwd })).code, 2);
});

Deno.test("a rule file adds units, and replaces advice by its id", async () => {
  const cwd = tempDir();
  const timing = {
    units: [{ kind: "step", start: "^begin (?<name>\\w+)", end: "^end (?<name>\\w+)" }],
    advice: [{ id: "countdown", title: "Priming", advice: "Prime less.", regex: "^begin prime", until: "^end" }],
  };
  Deno.writeTextFileSync(`${cwd}/pump.jsonc`, JSON.stringify({ timing }));
  const input = stampedLog([[0, "Hit any key to stop autoboot"], [1, "begin prime"], [1, "hum"], [2, "end prime"]]);
  const [{ units, advice }] = await profile(input, `--rules ${cwd}/pump.jsonc`);
  assert.deepEqual(units.map(({ name, kind, seconds }) => [name, kind, seconds]), [["prime", "step", 3]]);
  assert.deepEqual(advice.map(({ title, seconds }) => [title, seconds]), [["Priming", 3]]);

  Deno.writeTextFileSync(`${cwd}/bad.jsonc`, '{ "timing": { "units": [{ "regex": "took" }] } }');
  const { code, stderr } = await sh("l2h-profile --rules ./bad.jsonc", { input, cwd });
  assert.equal(code, 2);
  assert.match(stderr, /bad\.jsonc:1.*no group for the unit's name/);
});

Deno.test("text from a log cannot drive the terminal", async () => {
  const record = { l2h: 1, n: 1, t: 0, text: "error \x1b]0;title\x07 \x9b2J", level: "error", stage: "x\x1b[2J" };
  const { stdout } = await sh("l2h-profile", { input: `${JSON.stringify(record)}\n` });
  assert.match(stdout, /error/);
  assert.doesNotMatch(stdout, /[\x07\x1b\x9b]/);
});

testNeeding(["corpus"], "the BeagleBone's longest wait is the 9.98 s before line 78", async () => {
  const [{ gaps }] = await profile("", `${CORPUS}/boot/bbb-grabserial.log`);
  assert.deepEqual([gaps[0].n, gaps[0].next.n], [77, 78]);
  assertNear(gaps[0].seconds, 9.98);
});
