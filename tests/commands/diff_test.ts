import assert from "node:assert/strict";
import axe from "axe-core";
import type { Comparison } from "../../lib/analyse/diff/comparison.ts";
import { launchBrowser, Tab } from "../support/browser.ts";
import { testNeeding } from "../support/needs.ts";
import { capturesFolder } from "../support/recordings.ts";
import { sh } from "../support/shell.ts";
import { assertNear, bootSteps, stampedLog, type Step } from "../support/stamped_log.ts";

const cwd = capturesFolder();

async function diff(args: string): Promise<Comparison> {
  const { code, stdout, stderr } = await sh(`l2h-diff --json ${args}`, { cwd });
  assert.equal(code, 0, stderr);
  const report = JSON.parse(stdout);
  assert.deepEqual([report.report, report.version], ["diff", 1]);
  return report;
}

/** Writes a log, and gives its name. */
function logOf(steps: readonly Step[]): string {
  const path = Deno.makeTempFileSync({ dir: cwd, suffix: ".log" });
  Deno.writeTextFileSync(path, stampedLog(steps));
  return path;
}

function primingFor(seconds: number): Step[] {
  return bootSteps({ init: [[0.2, "Starting Prime..."], [seconds, "[  OK  ] Finished Prime."]] });
}

Deno.test("base against slow blames calibrate, at about +4 s, though the totals hide it", async () => {
  const { slower, faster, stages, added, removed } = await diff("base-* --vs slow-*");
  assert.deepEqual([slower.map(({ name }) => name), faster, added, removed], [["calibrate.service"], [], [], []]);
  assertNear(slower[0].delta, 4, 0.1);
  assert.ok(stages.every(({ clear }) => !clear));
  assert.equal((await diff("slow-* --vs base-*")).faster[0].name, "calibrate.service");

  const { stdout } = await sh("l2h-diff base-* --vs slow-*", { cwd });
  assert.match(stdout, /Clearly slower\n +\+4\.0\d s +calibrate\.service +1\.7\d s ±/);
  assert.match(stdout, /total .* noise\n/);
});

Deno.test("no split of the base runs blames calibrate, and with three runs nothing at all", async () => {
  for (const [one, two, three] of ["123", "231", "312"]) {
    for (const args of [`base-${one}.* --vs base-[${two}${three}].*`, `base-[${two}${three}].* --vs base-${one}.*`]) {
      const { slower, faster, added, removed } = await diff(args);
      assert.deepEqual([...slower, ...faster, ...added, ...removed], [], args);
    }
    const { slower, faster } = await diff(`base-${one}.* base-${two}.*`);
    assert.deepEqual([...slower, ...faster].filter(({ name }) => /calibrate/.test(name)), []);
  }
});

Deno.test("with one run each it says that it cannot tell, and still puts calibrate first", async () => {
  const { slower, knowsNoise } = await diff("base-1.* slow-1.*");
  assert.deepEqual([knowsNoise, slower[0].name, slower.some(({ clear }) => clear)], [
    false,
    "calibrate.service",
    false,
  ]);
  assert.match((await sh("l2h-diff base-1.* slow-1.*", { cwd })).stdout, /cannot be told apart from noise/);
});

Deno.test("--fail-over fails for what is clearly slower by more, and for nothing else", async () => {
  const cases = [
    ["2s base-* --vs slow-*", 1],
    ["5s base-* --vs slow-*", 0],
    ["2s slow-* --vs base-*", 0],
    ["100ms base-1.* --vs base-[23].*", 0],
    ["2s base-1.* base-2.*", 0],
    [`1s ${logOf(primingFor(1))} ${logOf(primingFor(3))}`, 1],
    ["1s <(echo untimed) <(echo untimed)", 2],
  ] as const;
  for (const [args, code] of cases) assert.equal((await sh(`l2h-diff --fail-over ${args}`, { cwd })).code, code, args);
});

Deno.test("a boot that dies early is not a faster boot", async () => {
  const args = `${logOf(primingFor(1))} ${
    logOf([...primingFor(1).slice(0, 3), [0.1, "Kernel panic - not syncing: x"]])
  }`;
  const { faster, stoppedBooting, notes, added } = await diff(args);
  assert.deepEqual([faster, stoppedBooting, added[0].level], [[], true, "fatal"]);
  assert.match(notes.join(), /never reached the login prompt/);
  assert.equal((await sh(`l2h-diff --fail-over 9s ${args}`, { cwd })).code, 1);
});

const [BANNER] = bootSteps({});
const FRAGMENTS: Record<string, Step[]> = {
  "a reset at the bootloader's prompt": [BANNER, [1, "=> reset"], [0, "resetting ..."]],
  "a bare reset": [[0, "=> reset"], [0, "resetting ..."]],
  "the tail of a shutdown": [
    [0, "root@pump:~# reboot"],
    [0.2, "[  OK  ] Stopped target Multi-User System."],
    [0.1, "[FAILED] Failed unmounting /data."],
    [0.5, "[  900.100000] reboot: Restarting system"],
  ],
  "the tail of a boot": [[0, "[  OK  ] Started Drain."], [0.3, "pump login: "]],
};

for (const [what, fragment] of Object.entries(FRAGMENTS)) {
  Deno.test(`${what} is no run`, async () => {
    const [before, after] = [1, 11].map((seconds) => logOf([...fragment, ...primingFor(seconds)]));
    const { runs, stages, outcomeChanged } = await diff(`${before} ${after}`);
    assert.deepEqual([runs, stages.at(-1)!.delta, outcomeChanged], [{ before: 1, after: 1 }, 10, false]);
    assert.equal((await sh(`l2h-diff --fail-over 1s ${before} ${after}`, { cwd })).code, 1);
    const same = await sh(`l2h-diff --fail-over 1s --fail-on warn ${logOf(primingFor(1))} ${before}`, { cwd });
    assert.equal(same.code, 0, same.stderr);
  });
}

Deno.test("a boot that got less far than its fellows is left out of the times, and of what is said of them", async () => {
  const untimed =
    "<(echo 'U-Boot 2024.01 (Jan 09 2024 - 10:00:00 +0000)'; echo 'DRAM: 1 GiB'; echo 'Hit any key to stop autoboot:  2'; echo '=> reset'; cat $0)";
  const { runs, notes } = await diff(`${logOf(primingFor(1))} ${untimed.replace("$0", logOf(primingFor(1)))}`);
  assert.deepEqual(runs, { before: 1, after: 1 });
  assert.match(notes.join(), /leave out 1 of the 2 boots/);
  assert.doesNotMatch(notes.join(), /no times/);
});

Deno.test("a changed outcome comes first, in every form", async () => {
  const died = (why: string) => logOf([...primingFor(1).slice(0, 3), [0.1, `Kernel panic - not syncing: ${why}`]]);
  const [good, noRoot, noInit] = [
    logOf(primingFor(1)),
    died("VFS: Unable to mount root fs"),
    died("No working init found."),
  ];
  const text = async (args: string) => (await sh(`l2h-diff ${args}`, { cwd })).stdout;
  assert.match(
    await text(`${good} ${noRoot}`),
    /^The outcome changed: before, it booted; after, it crashed.*\n +after +4 .*VFS/,
  );
  assert.match(await text(`${good} --vs ${good} ${noRoot}`), /^The outcome changed: .*after, 1 of 2 boots crashed/);
  assert.match(await text(`${noRoot} ${noInit}`), /^The outcome changed: .*another\s+cause/s);
  assert.match(await text(`${noRoot} ${good}`), /^The outcome changed: before, it crashed.*after, it booted/);
  assert.match(await text(`${noRoot} ${noRoot}`), /^Before/);
  assert.match(await text(`--html ${good} ${noRoot}`), /<\/h1>\s*<section><h2>The outcome changed/);
  assert.deepEqual((await diff(`${good} ${noRoot}`)).outcome, { before: "booted", after: "crashed" });
});

Deno.test("--fail-on fails for a new problem of that level or worse, and for a new stall", async () => {
  const printing = (...lines: string[]) =>
    logOf(bootSteps({ kernel: lines.map((text) => [0, `[    0.500000] ${text}`]) }));
  const warning = (where: string) => [
    "------------[ cut here ]------------",
    `WARNING: CPU: 0 PID: 1 at drivers/${where}.c:88 ${where}_probe+0x1c/0x90`,
    "---[ end trace 0000000000000000 ]---",
  ];
  const [clean, error] = [printing(), printing("mmc0: error -110 on tag 3")];
  const cases = [
    [`error ${clean} ${error}`, 1],
    [`error ${clean} --vs ${clean} ${clean} ${error}`, 1],
    [`fatal ${clean} ${error}`, 0],
    [`warn ${error} ${clean}`, 0],
    [`warn ${error} ${printing("mmc0: error -110 on tag 17", "mmc0: error -110 on tag 18")}`, 0],
    [`warn ${printing(...warning("pump"))} ${printing(...warning("valve"))}`, 1],
    [`error ${clean} ${printing(...warning("valve"))}`, 0],
    [`error ${clean} ${printing("BUG: kernel NULL pointer dereference, address: 0000000000000008")}`, 1],
    [`fatal ${clean} ${logOf(bootSteps({}).slice(0, 3))}`, 1],
    [`loud ${clean} ${error}`, 2],
  ] as const;
  for (const [args, code] of cases) assert.equal((await sh(`l2h-diff --fail-on ${args}`, { cwd })).code, code, args);
});

Deno.test("another hash in a version is no change", async () => {
  const [before, after] = ["g1a2b3c4d", "gfe09dc87-dirty"].map((hash) =>
    logOf(bootSteps({ init: [[0, `pumpd 2.1-14-${hash} ready`], [0, `error: pumpd 2.1-14-${hash} has no valve`]] }))
  );
  const { added, removed } = await diff(`${before} ${after}`);
  assert.deepEqual([added, removed], [[], []]);
});

Deno.test("addresses, pids, counters and order are no change; new lines and problems are", async () => {
  const before = logOf(bootSteps({
    init: [
      [0, "pumpd[211]: ring at 0xffff8000a1c0, 12 buffers, took 80 ms"],
      [0, "eth0: address 02:1f:aa:3c:0e:41, id 3f2a9c1e-77b0-4c55-9d1e-0a1b2c3d4e5f"],
      [0, "valve open"],
      [0, "fan spinning"],
      [0, "legacy mode"],
    ],
  }));
  const after = logOf(bootSteps({
    init: [
      [0, "fan spinning"],
      [0, "pumpd[1984]: ring at 0xffff80007b00, 9 buffers, took 1.2 s"],
      [0, "eth0: address 02:be:ef:00:9d:fa, id 90d1b7aa-0c3e-4f10-8a77-ffe0c4b2a913"],
      [0, "heater on"],
      [0, "valve open"],
      [0, "error: sensor missing"],
    ],
  }));
  const { added, removed, slower, faster } = await diff(`${before} ${after}`);
  assert.deepEqual(added.map(({ text, level }) => [text, level]), [["error: sensor missing", "error"], [
    "heater on",
    undefined,
  ]]);
  assert.deepEqual([removed.map(({ text }) => text), slower, faster], [["legacy mode"], [], []]);
});

Deno.test("a wait is found where no unit is, and a new line inside an old wait is no change", async () => {
  const before = logOf(bootSteps({ init: [[0, "probe flash"], [0.1, "flash ready"], [5, "tank full"]] }));
  const after = logOf(bootSteps({ init: [[0, "probe flash"], [2.1, "flash ready"], [4, "half"], [1, "tank full"]] }));
  const { slower, faster } = await diff(`${before} ${after}`);
  assert.deepEqual(slower.map(({ name, delta }) => [name, delta]), [
    ['between "probe flash" and "flash ready"', 2],
    ["init", 2],
    ["total", 2],
  ]);
  assert.deepEqual(faster, []);
});

Deno.test("each boot of a file is a run, and one freak among five hides nothing", async () => {
  const [before, after] = [[1, 1.02, 9, 0.98, 1.01], [2, 2.03, 1.99, 2.01, 2]].map((times) =>
    logOf(times.flatMap(primingFor))
  );
  const { runs, slower } = await diff(`${before} ${after}`);
  assert.deepEqual([runs, slower[0].name, slower[0].clear], [{ before: 5, after: 5 }, "Prime", true]);
  assertNear(slower[0].delta, 1);
  assert.equal(slower[1].within, "Prime");
});

Deno.test("a unit that only one side has is reported with its time", async () => {
  const { addedUnits, removedUnits } = await diff(`${logOf(bootSteps({}))} ${logOf(primingFor(3))}`);
  assert.deepEqual([addedUnits, removedUnits], [[{ name: "Prime", seconds: 3 }], []]);
});

Deno.test("logs without times are compared by their lines", async () => {
  const { added, slower, notes } = await diff("<(printf 'one\\ntwo\\n') <(printf 'one\\nthree\\ntwo\\n')");
  assert.deepEqual([added.map(({ n, text }) => [n, text]), slower], [[[2, "three"]], []]);
  assert.match(notes.join(), /has no times/);
});

Deno.test("a wrong command line gets the cause", async () => {
  const cases = [
    ["base-*", /two logs are needed, not 3\n.*--vs/],
    ["base-* --vs", /a log on each side/],
    ["- -", /only one of the logs/],
    ["base-1.* nothing.log", /nothing\.log: no such file/],
    ["base-1.* /dev/null", /is empty/],
    ["base-1.* base-2.* --html out.html", /--html -o out\.html/],
    ["base-1.* base-2.* -o base-2.ndjson", /would overwrite/],
  ] as const;
  for (const [args, message] of cases) {
    const { code, stderr } = await sh(`l2h-diff ${args}`, { cwd });
    assert.match(stderr, message);
    assert.equal(code, 2);
  }
});

testNeeding(
  ["chromium"],
  "the page sets the two side by side, links to the lines, and keeps text as text",
  async () => {
    const hostile = "<img src=x onerror=alert(1)></span>";
    const after = logOf([...primingFor(3), [0, hostile]]);
    assert.equal((await sh(`l2h-diff --html -o diff.html ${logOf(primingFor(1))} ${after}`, { cwd })).code, 0);
    await using browser = await launchBrowser();
    const tab = new Tab(await browser.newPage(), browser);
    const { page } = tab;
    await tab.goto(`${cwd}/diff.html`);
    const wide = tab.page.viewportSize()!;
    await tab.page.setViewportSize({ width: 400, height: 700 });
    assert.equal(await tab.page.evaluate(() => document.documentElement.scrollWidth), 400, "it fits a phone");
    await tab.page.setViewportSize(wide);

    const row = page.locator("#lines p", { hasText: "Finished Prime" });
    const [left, right] = [await row.locator(".before").boundingBox(), await row.locator(".after").boundingBox()];
    assert.ok(left!.y === right!.y && left!.x + left!.width < right!.x);
    assert.equal(await row.locator("em").textContent(), "+2.00 s");
    assert.equal(await page.locator("#lines .new .after").textContent(), hostile);
    await page.getByLabel("Show only the differences").check();
    assert.equal(await page.locator("#lines p:visible").count(), 2);
    await page.getByRole("link", { name: "Prime", exact: true }).click();
    assert.equal(await page.locator(":target:visible").textContent(), "Starting Prime...");
    assert.deepEqual([tab.errors, tab.requests], [[], []]);

    await page.evaluate(axe.source);
    for (const colorScheme of ["light", "dark"] as const) {
      await page.emulateMedia({ colorScheme });
      assert.deepEqual(
        await page.evaluate("axe.run({ preload: false }).then((r) => r.violations.map((v) => v.id))"),
        [],
      );
    }
  },
);
