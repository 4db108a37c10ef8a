/** Makes pages with the real commands, and works them as a reader does. */
import assert from "node:assert/strict";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { launchBrowser, openPage, type Tab } from "./browser.ts";
import { testNeeding } from "./needs.ts";
import { records, ROOT, sh, tempDir, waitFor } from "./shell.ts";

/** Runs a script in an empty folder, where `$E` is the folder of examples, and gives the path of the page it prints. */
export async function makePage(script: string, input?: string, files: Record<string, string> = {}) {
  const cwd = tempDir();
  for (const [name, text] of Object.entries(files)) Deno.writeTextFileSync(`${cwd}/${name}`, text);
  const made = await sh(`set -o pipefail; { ${script}; } > page.html`, { cwd, input, env: { E: `${ROOT}/examples` } });
  assert.deepEqual([made.code, made.stderr], [0, ""]);
  return `${cwd}/page.html`;
}

/** Records as NDJSON, numbered from 1. */
export function ndjson(records: readonly object[]) {
  return records.map((record, at) => `${JSON.stringify({ l2h: 1, n: at + 1, ...record })}\n`).join("");
}

let bootPage: Promise<string> | undefined;

/** The page of the example boot. */
export function examplePage() {
  return bootPage ??= makePage("l2h-tohtml $E/boot.ndjson");
}

export type Open = (path: string, options?: BrowserContextOptions) => Promise<Tab>;

/** Gives a function that declares tests which share one Chromium. No page may have an error, and no file make a request. */
export function browserTests() {
  let browser: Promise<Browser> | undefined;
  Deno.test.afterAll(async () => await (await browser)?.close());
  return (name: string, body: (open: Open) => Promise<void>) =>
    testNeeding(["chromium"], name, async () => {
      await using tabs = new AsyncDisposableStack();
      const opened: Tab[] = [];
      await body(async (path, options) => {
        const settings = { permissions: ["clipboard-read", "clipboard-write"], ...options };
        opened.push(tabs.use(await openPage(path, { browser: await (browser ??= launchBrowser()), ...settings })));
        return opened.at(-1)!;
      });
      const foreign = ({ page, requests }: Tab) =>
        requests.filter((url) => !page.url().startsWith("http:") || !url.startsWith(page.url().split("#")[0]));
      assert.deepEqual(opened.flatMap((tab) => [...tab.errors, ...foreign(tab)]), []);
    });
}

export async function press(page: Page, ...keys: string[]) {
  for (const key of keys) await page.keyboard.press(key);
}

export function row(page: Page, line: number) {
  return page.locator(`.row[data-line="${line}"]`);
}

/** Clicks a line's number, and Shift-clicks another's. */
export async function select(page: Page, first: number, last?: number) {
  await row(page, first).locator(".n").click();
  if (last !== undefined) await row(page, last).locator(".n").click({ modifiers: ["Shift"] });
}

/** Drags from a share of the way along one line's text to behind another's. */
export async function dragOverText(page: Page, first: number, share: number, last: number) {
  const [from, to] = await Promise.all(
    [first, last].map(async (line) => (await row(page, line).locator(".text").boundingBox())!),
  );
  // From between two pixels, Chromium may select nothing.
  await page.mouse.move(Math.round(from.x + from.width * share), Math.round(from.y) + 5);
  await page.mouse.down();
  await page.mouse.move(to.x + to.width + 40, to.y + 5, { steps: 3 });
  await page.mouse.up();
}

/** The numbers of the rows that are drawn and match a selector. */
export function lineNumbers(page: Page, selector = ".row") {
  return page.$$eval(`${selector}[data-line]`, (rows) => rows.map((row) => Number(row.dataset.line)));
}

/** Waits until a line lies within the log's view. */
export async function inView(page: Page, line: number) {
  await page.waitForFunction((line) => {
    const [box, view] = [`.row[data-line="${line}"]`, "#log"].map((it) =>
      document.querySelector(it)?.getBoundingClientRect()
    );
    return box && view && box.top >= view.top - 1 && box.top < view.bottom;
  }, line);
}

/** Waits until some element of a selector has exactly this text. */
export async function shows(page: Page, selector: string, text: string) {
  await page.waitForFunction(
    ([selector, text]) => [...document.querySelectorAll(selector)].some((it) => it.textContent === text),
    [selector, text],
  );
}

export function styleOf(page: Page, selector: string, property: string) {
  return page.locator(selector).first().evaluate((it, name) => getComputedStyle(it).getPropertyValue(name), property);
}

/** Comments on the selected lines, by keys. */
export async function comment(page: Page, words: string) {
  await press(page, "c");
  await page.keyboard.insertText(words);
  await press(page, "Control+Enter");
}

/** Presses Ctrl-S, and gives the path of the download. */
export async function save(page: Page) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Control+s")]);
  const path = `${tempDir()}/${download.suggestedFilename()}`;
  await download.saveAs(path);
  return path;
}

/** What the clipboard holds after an action. */
export async function copied(page: Page, action: () => Promise<unknown>) {
  await page.evaluate(() => navigator.clipboard.writeText("nothing yet"));
  await action();
  const read = () => page.evaluate(() => navigator.clipboard.readText());
  await waitFor("the clipboard to change", async () => await read() !== "nothing yet");
  return read();
}

/** The notes of a page by line, as the commands read them. */
export async function notesIn(path: string) {
  const { stdout } = await sh(`l2h-classify --json '${path}'`);
  return records(stdout)
    .flatMap(({ n, notes = [] }) => notes.map((note: Record<string, unknown>) => ({ n, ...note })));
}
