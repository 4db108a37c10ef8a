/**
 * The page at scale: its size, its load time beside the same text in bare `<pre>` chunks, when its outcome shows, how
 * fast it answers, whether the last of 3,000,000 lines can be reached, and how soon a served page shows a line.
 * Name parts to run only those: `load`, `keys`, `end`, `live`. Exits 1 if a figure misses its target.
 */
import type { Browser, Page } from "playwright-core";
import { escapeText } from "../lib/record/page/markup.ts";
import { launchBrowser, openPage } from "../tests/support/browser.ts";
import { serve } from "../tests/support/served.ts";
import { ROOT, sh, tempDir } from "../tests/support/shell.ts";
import { median, needPrograms } from "./measure.ts";

const LINES = 1_000_000;
const MOST_LINES = 3_000_000;
const ROUNDS = 5;
const MOST_ANSWER_MS = 200;
const LIVE_LINES = 200;
const MOST_LIVE_MS = 100;

const folder = tempDir();
const BOOT = Deno.readTextFileSync(`${ROOT}/examples/boot.log`).trimEnd().split(/\r?\n/).map((line) => line.slice(27));

/** The example boot over and over. Its lines have no stamps of a capture, so the log is as small as one gets. */
function logLines(from: number, count: number, total: number): string {
  const line = (at: number): string => at === total - 1 ? "the very last line" : BOOT[at % BOOT.length];
  return Array.from({ length: count }, (_, at) => `${line(from + at)}\n`).join("");
}

function writeChunks(name: string, lines: number, wrap: (chunk: string) => string, head = ""): string {
  const path = `${folder}/${name}`;
  Deno.writeTextFileSync(path, head);
  for (let at = 0; at < lines; at += 1000) {
    Deno.writeTextFileSync(path, wrap(logLines(at, 1000, lines)), { append: true });
  }
  return path;
}

async function render(log: string, name: string, flags = ""): Promise<string> {
  const { code, stderr } = await sh(`l2h ${flags} ${log} -o ${name}`, { cwd: folder });
  if (code !== 0) throw new Error(stderr);
  return `${folder}/${name}`;
}

function report(what: string, figure: string, isMet = true): void {
  console.log(`${what.padEnd(52)}${figure}${isMet ? "" : "  MISSED"}`);
  if (!isMet) Deno.exitCode = 1;
}

/** The page's own clock, after its next frame is drawn. */
function afterFrame(page: Page): Promise<number> {
  return page.evaluate(() =>
    new Promise<number>((resolve) => requestAnimationFrame(() => setTimeout(() => resolve(performance.now()))))
  );
}

/** Milliseconds from the start of a load. */
interface LoadTimes {
  /** The file has loaded, and its first lines are on the screen. */
  readonly shown: number;
  /** The outcome is on the screen; NaN for a page without one. */
  readonly answer: number;
  /** The browser has read the last line. */
  readonly read: number;
}

async function loadTimes(browser: Browser, path: string): Promise<LoadTimes> {
  await using context = await browser.newContext({ viewport: { width: 1400, height: 900 } });
  const page = await context.newPage();
  await page.addInitScript(() =>
    addEventListener(
      "load",
      () =>
        requestAnimationFrame(() =>
          setTimeout(() => document.documentElement.dataset.shown = String(performance.now()))
        ),
    )
  );
  await page.addInitScript(() => {
    const look = (): void => {
      const { dataset } = document.documentElement ?? {};
      const isShown = [...document.querySelectorAll(".answer")].some((answer) => answer.checkVisibility());
      if (isShown) setTimeout(() => dataset.answer = String(performance.now()));
      else if (dataset?.shown === undefined) requestAnimationFrame(look);
    };
    requestAnimationFrame(look);
  });
  await page.goto(`file://${path}`, { timeout: 0 });
  await page.waitForSelector("html[data-shown]", { state: "attached" });
  return await page.evaluate(() => {
    const { shown, answer } = document.documentElement.dataset;
    const [load] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
    return { shown: Number(shown), answer: Number(answer), read: load.domInteractive };
  });
}

/** Milliseconds from the reader's input to the frame that shows `answer`. */
async function answerTime(page: Page, input: () => Promise<unknown>, answer: string): Promise<number> {
  // The page must be at rest, and a change is timed from its event.
  await afterFrame(page);
  await afterFrame(page);
  const timed = await page.evaluateHandle((answer) => ({
    milliseconds: new Promise<number>((resolve) => {
      const stop = new AbortController();
      const begin = ({ timeStamp }: Event): void => {
        stop.abort();
        const look = (): void => {
          if (document.querySelector(answer) === null) requestAnimationFrame(look);
          else setTimeout(() => resolve(performance.now() - timeStamp));
        };
        requestAnimationFrame(look);
      };
      for (const type of ["keydown", "click", "input"]) {
        addEventListener(type, begin, { capture: true, signal: stop.signal });
      }
    }),
  }), answer);
  await input();
  return timed.evaluate(({ milliseconds }) => milliseconds);
}

async function measureAnswers(browser: Browser, path: string, name: string): Promise<void> {
  await using tab = await openPage(path, { browser });
  const { page } = tab;
  report(`${name}: timeline complete`, `${(await afterFrame(page) / 1000).toFixed(2)} s`);
  const times = new Map<string, number[]>();
  const time = async (what: string, input: () => Promise<unknown>, answer: string): Promise<void> =>
    void times.set(what, [...times.get(what) ?? [], await answerTime(page, input, answer)]);
  const kernel = page.locator(".chip", { hasText: "kernel" });
  const search = page.locator(".search input");
  const key = (name: string) => (): Promise<void> => page.keyboard.press(name);
  for (let round = 0; round < ROUNDS; round++) {
    await time("toggle a class off", () => kernel.click(), '.chip[aria-pressed="false"]');
    await time("toggle it on", () => kernel.click(), ".legend .link[hidden]");
    await time("jump to the end", key("End"), `[data-line="${LINES}"]`);
    await time("jump to the start", key("Home"), '[data-line="1"]');
    await time("jump back to the last problem", key("["), ".row.selected");
    await page.keyboard.press("Escape");
    await page.keyboard.press("Home");
    await time("search, with its only match in the last line", () => search.fill("very last"), ".selected mark");
    await search.fill("");
    await page.locator("#log").press("Escape");
    await page.keyboard.press("Home");
    await time("search, with matches all over", () => search.fill("e"), ".selected mark");
    await search.fill("");
    await page.locator("#log").press("Escape");
  }
  for (const [what, all] of times) {
    report(`${name}: ${what}`, `${median(all).toFixed(0)} ms`, median(all) <= MOST_ANSWER_MS);
  }
}

async function measureLoad(browser: Browser, log: string, path: string): Promise<void> {
  const style =
    "<!DOCTYPE html><meta charset=utf-8><style>pre{content-visibility:auto;contain-intrinsic-size:auto 15000px}</style>";
  const bare = writeChunks("bare.html", LINES, (chunk) => `<pre>${escapeText(chunk)}</pre>`, style);
  const ratio = Deno.statSync(path).size / Deno.statSync(log).size;
  report(
    "size, against the log",
    `${ratio.toFixed(2)}× of ${(Deno.statSync(log).size / 1e6).toFixed(0)} MB`,
    ratio <= 1.4,
  );
  const rounds: LoadTimes[][] = [];
  while (rounds.length < ROUNDS) rounds.push([await loadTimes(browser, path), await loadTimes(browser, bare)]);
  const seconds = (side: number, what: keyof LoadTimes): number =>
    median(rounds.map((round) => round[side][what])) / 1000;
  const [own, plain] = [seconds(0, "shown"), seconds(1, "shown")];
  report(
    "load, against bare <pre>",
    `${(own / plain).toFixed(2)}× (${own.toFixed(2)} s, ${plain.toFixed(2)} s)`,
    own / plain <= 1.5,
  );
  const [answer, read] = [seconds(0, "answer"), seconds(0, "read")];
  report(
    "the outcome is on screen",
    `${answer.toFixed(2)} s (all lines are read at ${read.toFixed(2)} s)`,
    answer < read,
  );
}

async function reachLastLine(browser: Browser): Promise<void> {
  await using tab = await openPage(await render(writeChunks("huge.log", MOST_LINES, String), "huge.html"), { browser });
  await tab.page.$eval("#log", (log) => log.scrollTop = log.scrollHeight);
  const last = await tab.page.waitForSelector(`[data-line="${MOST_LINES}"]`);
  const y = (await last.boundingBox())?.y ?? -1;
  const isReached = y > 0 && y < 900;
  report("the last of 3,000,000 lines, by the scroll bar", isReached ? "reached" : "out of view", isReached);
}

/** From the write of a line to the frame that shows it. Both clocks are this machine's. */
async function measureLive(browser: Browser): Promise<void> {
  await using live = await serve("l2h-ts | l2h-tohtml --serve");
  await using tab = await openPage(live.address, { browser });
  const delays: number[] = [];
  for (const [at, line] of BOOT.slice(0, LIVE_LINES).entries()) {
    const shown = await tab.page.evaluateHandle((row) => ({
      at: new Promise<number>((resolve) => {
        const look = (): void => {
          if (document.querySelector(row) === null) requestAnimationFrame(look);
          else setTimeout(() => resolve(Date.now()));
        };
        requestAnimationFrame(look);
      }),
    }), `[data-line="${at + 1}"]`);
    const written = Date.now();
    await live.write(`${line}\n`);
    delays.push(await shown.evaluate(({ at }) => at) - written);
  }
  const most = delays.toSorted((a, b) => a - b)[Math.floor(0.95 * delays.length)];
  report("served: a new line is on screen", `${median(delays)} ms, and 95% within ${most} ms`, most <= MOST_LIVE_MS);
}

const PARTS: readonly string[] = ["load", "keys", "end", "live"];
const parts = Deno.args.length > 0 ? Deno.args : PARTS;
if (!parts.every((part) => PARTS.includes(part))) throw new Error(`The parts are ${PARTS.join(", ")}.`);
needPrograms("chromium");
await using browser = await launchBrowser();
console.log(`${LINES.toLocaleString("en-US")} lines in Chromium ${browser.version()}, medians of ${ROUNDS}`);
if (parts.includes("load") || parts.includes("keys")) {
  const log = writeChunks("big.log", LINES, String);
  const page = await render(log, "big.html");
  if (parts.includes("load")) await measureLoad(browser, log, page);
  if (parts.includes("keys")) {
    await measureAnswers(browser, page, "lines");
    await measureAnswers(browser, await render(log, "table.html", "--columns stage,level,message"), "table");
  }
}
if (parts.includes("end")) await reachLastLine(browser);
if (parts.includes("live")) await measureLive(browser);
