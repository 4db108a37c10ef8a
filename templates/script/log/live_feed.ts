import { LIVE_ATTRIBUTE, LIVE_PATH, type LiveUpdate } from "../../../lib/record/page/live_update.ts";
import type { LogRecord } from "../../../lib/record/record.ts";
import { Signal } from "../signal.ts";
import type { Log } from "./page_log.ts";

/** `lost` may mend by itself; `none` is a file, or a served page that is finished. */
export type FeedState = "none" | "live" | "lost";

/** Adds to the log what the server of a live page sends. A page from a file connects to nothing. */
export class LiveFeed {
  /** `state` or `openLines` has changed. */
  readonly changed = new Signal();
  state: FeedState = "none";
  /** The lines that have no end yet. */
  openLines: readonly LogRecord[] = [];
  readonly #log: Log;
  #source: EventSource | undefined;
  #waiting: LiveUpdate[] = [];
  #restsUntil = 0;

  constructor(log: Log) {
    this.#log = log;
    const from = document.documentElement.getAttribute(LIVE_ATTRIBUTE);
    // A copy that the browser saves must not take itself for live.
    document.documentElement.removeAttribute(LIVE_ATTRIBUTE);
    if (from === null || log.isFinished || !LIVE_PATH.test(location.pathname)) return;
    this.state = "live";
    const source = this.#source = new EventSource(`events?from=${Number(from)}`);
    source.onopen = (): void => this.#become("live");
    source.onerror = (): void => (this.#flush(), this.#become(log.isFinished ? "none" : "lost"));
    source.onmessage = ({ data }): void => {
      if (this.#waiting.push(JSON.parse(data)) > 1) return;
      // A line shows at once. Only in a flood do updates wait, so that the reader keeps half of the time.
      const rest = this.#restsUntil - performance.now();
      if (rest > 0) setTimeout(() => this.#flush(), rest);
      else this.#flush();
    };
  }

  #become(state: FeedState): void {
    this.state = state;
    this.changed.emit();
  }

  #flush(): void {
    const updates = this.#waiting.splice(0);
    if (updates.length === 0) return;
    const start = performance.now();
    const html = updates.map((update) => update.html).join("");
    this.openLines = updates.at(-1)!.open;
    if (html !== "") this.#add(html);
    if (this.#log.isFinished) this.#source!.close();
    this.#become(this.#log.isFinished ? "none" : this.state);
    // The view draws in a microtask that is queued by now.
    queueMicrotask(() => this.#restsUntil = 2 * performance.now() - start);
  }

  #add(html: string): void {
    const goesOn = html.startsWith("<!--");
    const holder = document.createElement("template");
    holder.innerHTML = goesOn ? `<pre>${html}` : html;
    const added = holder.content;
    // Styles, columns and notes are read once, at the start. They seldom come later.
    if (added.querySelector("data, aside") !== null) {
      this.#source!.close();
      return location.reload();
    }
    if (goesOn) this.#log.chunks.at(-1)!.source.append(...added.removeChild(added.firstChild!).childNodes);
    this.#log.root.insertBefore(added, this.#log.root.querySelector(":scope > .open-lines"));
    this.#log.readOn();
  }
}
