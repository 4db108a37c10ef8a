/** The main ways through the page, in a second engine. */
import assert from "node:assert/strict";
import puppeteer, { type Browser, type KeyInput, type Page } from "puppeteer-core";
import { addressOf } from "../support/browser.ts";
import { testNeeding, which } from "../support/needs.ts";
import { makePage, notesIn } from "../support/pages.ts";
import { serve } from "../support/served.ts";
import { ROOT, tempDir, waitFor } from "../support/shell.ts";

const downloads = tempDir();
let browser: Promise<Browser> | undefined;
Deno.test.afterAll(async () => await (await browser)?.close());

function launch() {
  return puppeteer.launch({
    browser: "firefox",
    executablePath: which("firefox-esr"),
    defaultViewport: { width: 1280, height: 720 },
    timeout: 120_000,
    extraPrefsFirefox: { "browser.download.folderList": 2, "browser.download.dir": downloads },
  });
}

function test(name: string, body: (page: Page) => Promise<void>) {
  testNeeding(["firefox-esr"], `in Firefox, ${name}`, async () => {
    const page = await (await (browser ??= launch())).newPage();
    const errors: unknown[] = [];
    // Firefox wants an icon for a served page, which the page's policy rightly refuses.
    page.on("pageerror", (error) => String(error).includes("favicon.ico") || errors.push(error));
    try {
      await body(page);
    } finally {
      await page.close();
    }
    assert.deepEqual(errors, []);
  });
}

/** The page's policy forbids the `eval` with which puppeteer waits, so these ask from outside. */
function shows(page: Page, selector: string, text: string) {
  const texts = () => page.$$eval(selector, (all) => all.map((it) => it.textContent));
  return waitFor(`${text} in ${selector}`, async () => (await texts()).includes(text));
}

function inView(page: Page, line: number) {
  return waitFor(`line ${line} in view`, () =>
    page.evaluate((line) => {
      const [box, view] = [`[data-line="${line}"]`, "#log"].map((it) =>
        document.querySelector(it)?.getBoundingClientRect()
      );
      return box && view && box.top >= view.top - 1 && box.top < view.bottom;
    }, line));
}

async function go(page: Page, path: string) {
  await page.goto(addressOf(path));
  await waitFor("the page", () => page.evaluate(() => document.documentElement.dataset.state === "ready"));
}

async function withControl(page: Page, key: KeyInput) {
  await page.keyboard.down("Control");
  await page.keyboard.press(key);
  await page.keyboard.up("Control");
}

test("a failed boot opens on its answer and its cause, with room for the log", async (page) => {
  await go(page, await makePage("cat $E/boot.log $E/panic-loop.log | l2h-tohtml"));
  await shows(page, ".badge", "Crashed");
  await inView(page, 393 + 19);
  assert.ok(await page.$eval("#log", (log) => log.clientHeight / innerHeight) >= 3 / 4);
  await page.click(".problems button");
  await shows(page, ".entry.fatal .repeats", "×3");
  await page.click(".chart > span");
  await inView(page, 1);
});

test("a link brings back its line, search and filter, and a runaway search is stopped", async (page) => {
  const path = await makePage(`{ cat $E/boot.log; echo; echo ${"a".repeat(60)}!; } | l2h-tohtml`);
  await go(page, `${path}#L372&regex=mo%2Bdem&hide=class:kernel`);
  await inView(page, 372);
  await shows(page, ".selected mark", "modem");
  await shows(page, '.chip[aria-pressed="false"] .name', "kernel");
  await page.evaluate(() => location.hash = `#regex=${encodeURIComponent("^(a+)+\\1$")}`);
  await shows(page, ".search .tally", "Stopped: too slow");
});

test("a note of a released page is answered, and saved with its answer", async (page) => {
  await go(page, `${ROOT}/tests/fixtures/page-v1.html#L372`);
  await shows(page, "#log .words", "No modem is fitted on this board.");
  await go(page, `${await makePage(`l2h-tohtml ${ROOT}/tests/fixtures/page-v1.html`)}#L372`);
  await page.click("#log .card-buttons button");
  await page.keyboard.type("Masked.");
  await withControl(page, "Enter");
  await shows(page, "#log .reply .words", "Masked.");
  await withControl(page, "s");
  await waitFor("the download", async () => (await notesIn(`${downloads}/page.html`)).at(-1)?.text === "Masked.");
});

test("a served page grows and follows", async (page) => {
  await using live = await serve("exec l2h-tohtml --serve");
  await go(page, live.address);
  for (const count of [1, 2, 3]) {
    await live.write("a line\n".repeat(150));
    await inView(page, 150 * count);
  }
});
