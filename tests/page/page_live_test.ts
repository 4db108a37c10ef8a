import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import {
  browserTests,
  comment,
  inView,
  lineNumbers,
  ndjson,
  notesIn,
  press,
  save,
  select,
  shows,
} from "../support/pages.ts";
import { serve } from "../support/served.ts";
import { ROOT, sh } from "../support/shell.ts";

const test = browserTests();
const BOOT = Deno.readTextFileSync(`${ROOT}/examples/boot.log`).split(/(?<=\n)/).map((line) => line.slice(27));
const rows = (from: number, to: number) =>
  Array.from({ length: to - from + 1 }, (_, at) => `row ${from + at}\n`).join("");
const hasLines = (page: Page, count: number) => shows(page, ".summary .link", `${count} lines`);

test("a served page grows, and follows the end until the reader scrolls away", async (open) => {
  await using live = await serve("exec l2h-tohtml --serve");
  const tab = await open(live.address);
  const { page } = tab;
  assert.ok(await page.getByText("Waiting for the first line").isVisible());
  await live.write(rows(1, 3));
  await inView(page, 3);
  await live.write(rows(4, 300));
  await inView(page, 300);

  await page.mouse.move(600, 500);
  await page.mouse.wheel(0, -1800);
  await inView(page, 170);
  await live.write(rows(301, 600));
  await hasLines(page, 600);
  await inView(page, 170);
  await page.getByRole("button", { name: "Follow" }).click();
  await live.write(rows(601, 700));
  await inView(page, 700);

  await page.reload();
  await inView(page, 700);
  await live.write(rows(701, 702));
  await live.closeInput();
  await shows(page, ".state", "");
  await inView(page, 702);
  assert.equal((await tab.lines()).join("\n"), rows(1, 702).trimEnd());
});

test("the outcome, the timeline and the legend keep up, and a prompt shows without its line end", async (open) => {
  await using live = await serve("l2h-ts | l2h-tohtml --serve");
  const { page } = await open(live.address);
  await live.write(BOOT.slice(0, 100).join(""));
  await shows(page, ".badge", "Booting");
  await shows(page, ".stage b", "kernel");
  await live.write(`${BOOT.slice(100, 380).join("")}demo-board login: `);
  await shows(page, ".open-lines", "demo-board login: ");
  await shows(page, ".badge", "Booted");
  await shows(page, ".stage b", "init");
  await live.write("\n[   40.000000] Kernel panic - not syncing: Fatal exception in interrupt\n");
  await shows(page, ".badge", "Crashed");
  await shows(page, ".chip", "fatal 1");
  assert.deepEqual(await lineNumbers(page, ".cause"), [382]);
  assert.equal(await page.locator(".open-lines").innerText(), "");
});

test("a page that has lost its server does not call the boot stalled", async (open) => {
  await using live = await serve("exec l2h-tohtml --serve");
  const tab = await open(live.address);
  await live.write(BOOT.slice(0, 100).join(""));
  await shows(tab.page, ".badge", "Booting");
  const bar = (await tab.page.$(".track"))!;
  live.signal("SIGKILL");
  await shows(tab.page, ".state", "Connection lost");
  await tab.page.waitForFunction((drawn) => !drawn.isConnected, bar);
  assert.equal(await tab.page.locator(".badge").innerText(), "Booting");
  await tab.page.close();
  // The browser reports each connection that fails.
  tab.errors.length = 0;
});

test("a search and the filters take in new lines", async (open) => {
  await using live = await serve("exec l2h-tohtml --serve");
  for (const [search, first] of [["q=7", 0], ["regex=7%2B", 100]] as const) {
    const { page } = await open(`${live.address}#${search}&only`);
    await live.write(rows(first + 1, first + 20));
    await inView(page, first + 17);
    await live.write(rows(first + 21, first + 100));
    await shows(page, `[data-line="${first + 97}"] mark`, "7");
    assert.ok((await lineNumbers(page)).every((line) => String(line).includes("7")));
  }
});

test("notes on a live page last through a reload, and Ctrl-S gives a file that asks for nothing", async (open) => {
  await using live = await serve("exec l2h-tohtml --serve -t bench");
  await live.write(rows(1, 2));
  const tab = await open(live.address);
  const { page } = tab;
  await select(page, 2);
  await comment(page, "watch this");
  await live.write(rows(3, 200));
  await hasLines(page, 200);
  await inView(page, 2);
  page.on("dialog", (dialog) => dialog.accept());
  await page.reload();
  await tab.ready();
  await live.write(rows(201, 202));
  await hasLines(page, 202);
  const saved = await save(page);
  assert.equal((await sh(`l2h-totext ${saved}`)).stdout, rows(1, 202));
  assert.deepEqual((await notesIn(saved)).map(({ n, text }) => [n, text]), [[2, "watch this"]]);
  assert.doesNotMatch(Deno.readTextFileSync(saved).split("<script>")[0], /data-live|connect-src/);
  await shows((await open(saved)).page, "#log .words", "watch this");

  live.signal("SIGKILL");
  await shows(page, ".state", "Connection lost");
  await page.close();
  // The browser reports each connection that fails.
  tab.errors.length = 0;
});

test("a later line corrects the stage and the boot of those before it, live and in the file", async (open) => {
  const lines = [
    { text: "one", stage: "kernel", boot: 1 },
    { text: "two", stage: "kernel", boot: 1 },
    { text: "three", stage: "kernel", boot: 2, settles: [{ from: 2, stage: "firmware", boot: 2 }] },
  ];
  const [first, second, third] = ndjson(lines).split(/(?<=\n)/);
  await using live = await serve("exec l2h-tohtml --serve");
  const { page } = await open(live.address);
  await live.write(first + second);
  await shows(page, ".chip", "kernel 2");
  await live.write(third);
  await shows(page, ".chip", "firmware 1");
  await press(page, "Escape");
  for (const shown of [page, (await open(await save(page))).page]) {
    await shown.locator(".chart > span").last().click();
    await shows(shown, ".stage b", "firmware");
    await shown.getByRole("button", { name: "kernel 2", exact: true }).click();
    assert.deepEqual(await lineNumbers(shown), [2]);
  }
});
