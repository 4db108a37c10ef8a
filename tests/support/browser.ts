/** Opens pages from disk in real Chromium. Declare tests with `testNeeding(["chromium"], …)`. */
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";
import { pathToFileURL } from "node:url";
import { which } from "./needs.ts";

const QUIET = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
  "--no-first-run",
];

/** The address of a file, with a `#fragment` if it has one. That of a served page stays as it is. */
export function addressOf(path: string) {
  const [file, fragment] = path.split("#");
  return path.startsWith("http:") ? path : pathToFileURL(file).href + (fragment ? `#${fragment}` : "");
}

/** Starts Chromium. Declare it with `await using`. */
export function launchBrowser() {
  return chromium.launch({ executablePath: which("chromium"), args: QUIET });
}

/** One page in a profile of its own, with all that went wrong in it. Declare it with `await using`. */
export class Tab {
  /** Uncaught errors, and errors on the console, a broken security policy among them. */
  readonly errors: string[] = [];
  /** Every request but that for the file itself. */
  readonly requests: string[] = [];

  constructor(readonly page: Page, private readonly owned: { close(): Promise<void> }) {
    page.on("pageerror", (error) => this.errors.push(error.stack ?? error.message));
    page.on("console", (message) => message.type() === "error" && this.errors.push(message.text()));
    page.on("request", (request) => {
      // The thread of a search is made from memory.
      if (request.url().startsWith("blob:")) return;
      if (!request.isNavigationRequest() || !request.url().startsWith("file:")) this.requests.push(request.url());
    });
  }

  async goto(path: string) {
    await this.page.goto(addressOf(path));
  }

  /** Waits until the script has drawn the lines and the timeline. */
  async ready() {
    await this.page.waitForSelector("html[data-state=ready]", { state: "attached", timeout: 120_000 });
  }

  /** The text of every line in the page, drawn or not. */
  lines() {
    return this.page.$$eval(
      "#log > pre",
      (chunks) =>
        chunks.flatMap((chunk) => chunk.textContent?.match(/.*\n|.+/g) ?? []).map((line) => line.replace("\n", "")),
    );
  }

  [Symbol.asyncDispose]() {
    return this.owned.close();
  }
}

/** Opens a page and waits until it is ready. Without a `browser`, one is started for this page alone. */
export async function openPage(path: string, options: BrowserContextOptions & { browser?: Browser } = {}) {
  const { browser = await launchBrowser(), ...settings } = options;
  const context = await browser.newContext({ viewport: { width: 1400, height: 900 }, ...settings });
  const tab = new Tab(await context.newPage(), options.browser ? context : browser);
  await tab.goto(path);
  if (settings.javaScriptEnabled !== false) await tab.ready();
  return tab;
}
