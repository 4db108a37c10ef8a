import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import {
  browserTests,
  examplePage,
  inView,
  lineNumbers,
  makePage,
  ndjson,
  press,
  shows,
  styleOf,
} from "../support/pages.ts";
import { ROOT, sh, tempDir } from "../support/shell.ts";

const test = browserTests();
const LAPTOP = { viewport: { width: 1280, height: 720 } };
const PHONE = { viewport: { width: 360, height: 640 } };

const PANIC = "Kernel panic - not syncing: VFS: Unable to mount root fs on unknown-block(0,0)";
const WAIT = "Waiting for root device /dev/mmcblk0p2...";

/** A boot for each ending, a minute apart. Each is `filler` + 5 lines long, and its bootloader is over at once. */
function soak(endings: readonly string[], filler = 0) {
  const chatter = Array.from(
    { length: filler },
    (_, at) => `usb 1-1: port ${at} is idle, and this line says so at length`,
  );
  return endings.flatMap((ending, boot) =>
    ["U-Boot 2024.01 (Jan 01 2024 - 00:00:00 +0000)", "Starting kernel ...", "Booting Linux on physical CPU 0x0"]
      .concat(
        chatter,
        ending.endsWith("login: ") ? "Run /sbin/init as init process" : "NET: Registered PF_INET",
        ending,
      )
      .map((text, at, all) => {
        const millis = boot * 60_000 + (at < all.length - 2 ? at : 10_000 + at);
        return `${new Date(Date.UTC(2026, 2, 1) + millis).toISOString().replace("T", " ").slice(0, 23)}000 ${text}\n`;
      })
  ).join("");
}

const endings = (count: number, bad: Record<number, string> = {}) =>
  Array.from({ length: count }, (_, at) => bad[at + 1] ?? "heron login: ");

const logShare = (page: Page) => page.evaluate(() => document.getElementById("log")!.offsetHeight / innerHeight);

test("a page begins with what l2h-check says, and that of a failed boot opens at the cause", async (open) => {
  const path = await makePage("l2h-tohtml $E/panic-loop.log");
  const [{ boots }] = JSON.parse((await sh("l2h-check --json examples/panic-loop.log")).stdout).logs;
  const { page } = await open(path, { viewport: { width: 1280, height: 420 } });
  const answer = await page.locator("header > :first-child").innerText();
  for (const words of ["Crashed", "in all 3 boots", boots[0].cause.means, "Kernel panic", "Heron Carrier", "6.6.14"]) {
    assert.ok(answer.includes(words), `${words} in ${answer}`);
  }
  await inView(page, boots[0].cause.n);
  assert.ok((await page.locator("#log .ending").first().innerText()).includes(boots[0].cause.try));
  await press(page, "End");
  await page.getByRole("button", { name: /^Cause, line/ }).click();
  await inView(page, boots[0].cause.n);
  await press(page, "Escape", "End", "!");
  assert.deepEqual(await lineNumbers(page, ".selected"), [boots[0].cause.n]);
  await inView((await open(`${path}#L70`, { viewport: { width: 1280, height: 420 } })).page, 70);
});

test("a good boot opens at its start, a stall is not drawn as one, and a log that is no boot has no outcome", async (open) => {
  const good = (await open(await examplePage())).page;
  await shows(good, ".badge", "Booted");
  await inView(good, 1);
  const stalled = (await open(await makePage("l2h-tohtml $E/stall.log"))).page;
  await shows(stalled, ".badge", "Stalled");
  await shows(stalled, ".stage.died b", "kernel");
  assert.match(await stalled.locator(".headline").innerText(), /^in the kernel, waiting for /);
  const plain = (await open(await makePage("l2h-tohtml", "GET /index.html 200\n"))).page;
  assert.equal(await plain.locator(".answer").count(), 0);
});

test("the silence before a capture timed out is on the bar, and a blank line between boots is not", async (open) => {
  const lines = ["U-Boot 2024.01 (Jan 01 2024 - 00:00:00 +0000)", "Starting kernel ...", WAIT]
    .map((text, at) => ({ t: at * 0.75, text }));
  const ended = { t: 60, kind: "event", text: "ended by --timeout", data: { event: "ended", by: "timeout" } };
  const { page } = await open(await makePage("l2h-tohtml", ndjson([...lines, ended])));
  assert.deepEqual(await page.locator(".stage").allTextContents(), [
    "bootloader 750 ms",
    "kernel 750 ms",
    "silent ≥ 58.50 s",
  ]);
  await shows(page, ".stage.died b", "silent");
  await shows(page, ".answer .line span", "Stopped at line 3");
  const loop = (await open(await makePage("l2h-tohtml $E/panic-loop.log"))).page;
  assert.deepEqual(await loop.locator(".stage b").allTextContents(), ["bootloader", "kernel"]);
});

test("on a laptop, neither the cause nor the versions are cut short", async (open) => {
  for (const path of [await examplePage(), await makePage("l2h-tohtml $E/panic-loop.log")]) {
    const { page } = await open(path, LAPTOP);
    const isCut = await page.$$eval(
      ".answer-bar :is(.headline, .board, .versions)",
      (parts) => parts.map((part) => part.scrollWidth > part.clientWidth),
    );
    assert.deepEqual(isCut, [false, false, false]);
  }
});

test("the list of problems folds repeats, has the worst first and the known apart, and leads to each line", async (open) => {
  const accept = "l2h-check --known k --accept $E/stall.log > /dev/null 2>&1";
  const { page } = await open(await makePage(`${accept}; l2h-tohtml --known k $E/panic-loop.log`));
  await page.getByRole("button", { name: /\d+ problems/ }).click();
  const listed = (title: string) =>
    page.locator(".group", { has: page.locator("h3", { hasText: title }) }).locator(".entry");
  const [fresh, known] = [await listed("New").allTextContents(), await listed("Known").allTextContents()];
  assert.match(fresh[0], /^25fatal Kernel panic.*×3$/);
  assert.match(fresh[1], /^19VFS: Cannot open root device.*×3$/);
  assert.match(known[0], /^16heron-codec: probe.*×3$/);
  assert.notEqual(
    await styleOf(page, ".entry.fatal", "background-color"),
    await styleOf(page, ".entry.error", "background-color"),
  );
  await listed("Known").first().click();
  assert.deepEqual(await lineNumbers(page, ".selected"), [16]);
  const plain = (await open(await makePage("l2h-tohtml $E/panic-loop.log"))).page;
  await press(plain, "p");
  assert.deepEqual(await plain.locator(".group > .entry:not(.wait) .n").allTextContents(), ["25", "19", "16", "6"]);
});

test("the list has the advice of l2h-profile, and each piece leads to its line", async (open) => {
  const [{ advice }] = JSON.parse((await sh("l2h-profile --json examples/boot.ndjson")).stdout).boots;
  const { page } = await open(await examplePage());
  await press(page, "p");
  assert.equal(await page.locator(".entry.advice").count(), advice.length);
  await page.locator(".entry.advice", { hasText: advice[0].title }).click();
  await inView(page, advice[0].n);
  assert.deepEqual(await lineNumbers(page, ".selected"), [advice[0].n]);
});

test("frames show under their line", async (open) => {
  const frames = [{ address: "0x400d1a2b", function: "fan_probe", file: "main/fan.c", line: 12 }];
  const { page } = await open(await makePage("l2h-tohtml", ndjson([{ text: "Backtrace: 0x400d1a2b", frames }])));
  assert.equal(await page.locator('[data-line="1"] + .frames').innerText(), "fan_probe at main/fan.c:12");
});

test("500 boots are one chart in the colours of their outcomes, and a click picks a boot", async (open) => {
  const { page } = await open(await makePage("l2h-tohtml", soak(endings(500, { 213: PANIC, 341: WAIT }))), LAPTOP);
  assert.match(await page.locator(".headline").innerText(), /in 1 of 500 boots; 1 stalled/);
  await shows(page, ".boot-name > span", "Boot 213");
  await shows(page, ".boot-name .times", "10.00 s");
  const colours = await page.$$eval(
    ".chart > span",
    (all) => all.map((column) => getComputedStyle(column).getPropertyValue("--outcome")),
  );
  assert.deepEqual([colours.length, new Set(colours).size], [500, 3]);
  const chart = page.locator(".chart");
  const { width } = (await chart.boundingBox())!;
  const click = (boot: number) => chart.click({ position: { x: (boot - 0.5) / 500 * width, y: 20 } });
  await click(100);
  await shows(page, ".boot-name > span", "Boot 100");
  assert.deepEqual(await lineNumbers(page, ".selected"), [99 * 5 + 1]);
  await click(340);
  await shows(page, ".boot-name .outcome", "stalled");
  assert.deepEqual(await lineNumbers(page, ".selected"), [341 * 5]);
  await press(page, "ArrowRight");
  await shows(page, ".boot-name > span", "Boot 342");
});

test("a crash after the boots that are measured is told, and no other boot's bar stands over it", async (open) => {
  const { page } = await open(await makePage("l2h-tohtml", soak(endings(2100, { 2050: PANIC }))), LAPTOP);
  assert.match(await page.locator("header .headline").innerText(), /in at least 1 of 2,100 boots/);
  await inView(page, 2050 * 5);
  await page.getByText("Only the first 2,000 boots are measured.").waitFor();
  assert.equal(await page.locator(".track").isVisible(), false);
  const share = await logShare(page);
  await press(page, "Home");
  await page.locator(".track").waitFor();
  assert.equal(await logShare(page), share);
});

test("the log keeps most of the window, a link lands on the last line, and a short stage keeps its name", async (open) => {
  const pages = [soak(endings(1), 95), soak(endings(5, { 2: PANIC }), 95), soak(endings(220, { 9: WAIT }), 95)];
  for (const log of pages) {
    const [path, last] = [await makePage("l2h-tohtml", log), log.split("\n").length - 1];
    for (const [screen, least] of [[LAPTOP, 3 / 4], [PHONE, 2 / 3]] as const) {
      const { page } = await open(`${path}#L${last}`, screen);
      await inView(page, last);
      assert.ok(await logShare(page) >= least, `${await logShare(page)} of ${screen.viewport.height} px`);
      const [name, bar] = await Promise.all(
        [".stage b", ".spans span"].map(async (part) => (await page.locator(part).first().boundingBox())!),
      );
      assert.equal(await page.locator(".stage b").first().innerText(), "bootloader");
      assert.ok(name.width > 40 && bar.width < 5 && name.x >= bar.x);
      await page.close();
    }
  }
});

test("a page with notes shows them, on a phone too", async (open) => {
  const path = await makePage(`l2h-tohtml ${ROOT}/tests/fixtures/page-v1.html`);
  for (const screen of [LAPTOP, PHONE]) {
    const { page } = await open(path, screen);
    assert.ok(await page.getByText("No modem is fitted").last().isVisible());
    assert.ok(await logShare(page) >= 2 / 3);
  }
});

test("a long page has its answer before its first line, which holds only until lines are added", async (open) => {
  const cwd = tempDir();
  Deno.writeTextFileSync(`${cwd}/soak.log`, soak(endings(200, { 199: PANIC }), 95));
  const made = await sh("l2h soak.log -o o.html && l2h soak.log > r.html && l2h soak.log >> a.html", { cwd });
  assert.equal(made.code, 0);
  const [named, redirected, added] = ["o", "r", "a"].map((name) => Deno.readTextFileSync(`${cwd}/${name}.html`));
  assert.ok(named === redirected);
  assert.ok(added.trimEnd().endsWith("</html>"));
  Deno.writeTextFileSync(`${cwd}/head.html`, named.slice(0, named.lastIndexOf("<main")));
  const early = (await open(`${cwd}/head.html`, { javaScriptEnabled: false })).page;
  assert.match(await early.locator(".answer").innerText(), /Crashed[^]*in 1 of 200 boots[^]*Kernel panic/);
  await inView((await open(`${cwd}/o.html`)).page, 199 * 100);
  await sh("echo more | l2h-tohtml --append -o o.html", { cwd });
  assert.match(Deno.readTextFileSync(`${cwd}/o.html`), /<div id="answer"> +<\/div>/);
});
