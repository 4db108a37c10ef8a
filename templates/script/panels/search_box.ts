import { UserError } from "../../../lib/base/errors/user_error.ts";
import { withCommas } from "../../../lib/base/text/counted.ts";
import type { Actions } from "../actions.ts";
import { element } from "../element.ts";
import { Query } from "../log/query.ts";
import type { Model } from "../model.ts";
import type { Navigator } from "../navigator.ts";
import type { Switches } from "../switches.ts";
import { actionButton, icon, keepCurrent, pressedWhile } from "./controls.ts";

const STOPPED = "This regex takes too long on a line. Write it without a repeat inside a repeat, such as (\\w+)+.";

/** The search field, with its switches and its count. */
export class SearchBox {
  readonly #model: Model;
  readonly #navigator: Navigator;
  readonly #switches: Switches;
  readonly #input = element("input", {
    type: "search",
    "aria-label": "Search",
    placeholder: "Search  /",
    spellcheck: "false",
    autocomplete: "off",
  });
  readonly #tally = element("span", { class: "tally", role: "status" });
  #isRegex = false;
  #fault: string | undefined;
  /** Whether the reader has yet to be told of the first match. Until then, Enter means "this one" and not "next". */
  #isFresh = false;

  constructor(model: Model, navigator: Navigator, switches: Switches) {
    this.#model = model;
    this.#navigator = navigator;
    this.#switches = switches;
    this.#input.addEventListener("input", () => this.#run());
    this.#input.addEventListener("keydown", (event) => this.#onKey(event));
    switches.changed.listen(() => this.#isRegex !== switches.isOn("regex") && this.#run());
    keepCurrent([model.search.changed, model.selection.changed, model.filter.changed], () => this.#count());
  }

  element(actions: Actions): HTMLElement {
    const { search } = this.#model;
    return element(
      "div",
      { class: "search joined", role: "search" },
      icon("search"),
      this.#input,
      this.#tally,
      pressedWhile(
        actionButton("regex", actions.regex, ".*"),
        this.#switches.changed,
        () => this.#switches.isOn("regex"),
      ),
      pressedWhile(
        actionButton("onlyMatches", actions.onlyMatches, icon("filter")),
        search.changed,
        () => search.isOnly,
      ),
      actionButton("previousMatch", actions.previousMatch, icon("up")),
      actionButton("nextMatch", actions.nextMatch, icon("down")),
    );
  }

  focus(): void {
    this.#input.focus();
    this.#input.select();
  }

  clear(): void {
    if (this.#input.value === "") return;
    this.#input.value = "";
    this.#run();
  }

  /** What is typed, whether or not it can be searched for. */
  get text(): string {
    return this.#input.value;
  }

  /** Searches as an address says. Only with `goesToMatch` does the view move. */
  async set(text: string, isRegex: boolean, goesToMatch: boolean): Promise<void> {
    if (text === this.text && (text === "" || isRegex === this.#isRegex)) return;
    this.#input.value = text;
    this.#isRegex = isRegex;
    if (isRegex !== this.#switches.isOn("regex")) this.#switches.toggle("regex");
    await this.#run(goesToMatch);
  }

  #onKey(event: KeyboardEvent): void {
    if (event.isComposing) return;
    if (event.key === "Escape") this.#model.log.root.focus({ preventScroll: true });
    else if (event.key !== "Enter") return;
    else if (!this.#isFresh || event.shiftKey) this.#navigator.toMatch(event.shiftKey ? -1 : 1);
    this.#isFresh = false;
    event.preventDefault();
  }

  #run(goesToMatch = true): Promise<void> {
    const text = this.#input.value;
    let query: Query | undefined;
    this.#isRegex = this.#switches.isOn("regex");
    this.#isFresh = true;
    this.#fault = undefined;
    try {
      if (text !== "") query = new Query(text, this.#isRegex);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      this.#fault = error.message;
    }
    const onFirst = (row: number): void => goesToMatch ? this.#navigator.goTo(row) : undefined;
    return this.#model.search.run(query, this.#navigator.origin().row, onFirst);
  }

  #count(): void {
    const { search, selection } = this.#model;
    const fault = search.wasStopped ? STOPPED : this.#fault;
    this.#input.setAttribute("aria-invalid", String(fault !== undefined));
    this.#tally.title = fault ?? "";
    this.#tally.classList.toggle("wrong", fault !== undefined);
    if (search.query === undefined || search.isRunning) {
      const state = search.wasStopped ? "Stopped: too slow" : search.isRunning ? "…" : "";
      this.#tally.textContent = this.#fault ? "Bad regex" : state;
      return;
    }
    const { count, place } = search.tally(selection.focus);
    this.#tally.textContent = count === 0 ? "No match" : (place ? `${withCommas(place)} of ` : "") + withCommas(count);
  }
}
