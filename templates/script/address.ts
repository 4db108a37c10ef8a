/** The part of the address after `#`: the selected lines, the search and the filters, as in `L12-L15&q=usb&hide=level:info`. */
import type { Toggle } from "./log/filter.ts";
import { FACETS, type Rows } from "./log/page_log.ts";
import type { Model } from "./model.ts";
import type { Navigator } from "./navigator.ts";
import type { SearchBox } from "./panels/search_box.ts";
import type { Switches } from "./switches.ts";

function readToggle(text: string): Toggle[] {
  const facet = FACETS.find((name) => text.startsWith(`${name}:`));
  return facet === undefined ? [] : [[facet, text.slice(facet.length + 1)]];
}

/** Keeps the address and the page in step, both ways. */
export class Address {
  readonly #model: Model;
  readonly #navigator: Navigator;
  readonly #searchBox: SearchBox;
  readonly #switches: Switches;
  #isBeingRead = false;

  constructor(model: Model, navigator: Navigator, searchBox: SearchBox, switches: Switches) {
    this.#model = model;
    this.#navigator = navigator;
    this.#searchBox = searchBox;
    this.#switches = switches;
    for (const { changed } of [model.selection, model.search, model.filter]) changed.listen(() => this.#write());
    addEventListener("hashchange", () => this.follow());
  }

  /** The whole address of what is shown. */
  get href(): string {
    const { log, selection, search, filter } = this.#model;
    const [first, last] = selection.rows === undefined ? [] : log.numbersOf(selection.rows);
    const { text } = this.#searchBox;
    const encode = (words: string): string => new URLSearchParams({ _: words }).toString().slice(2);
    const fragment = [
      first && (first === last ? `L${first}` : `L${first}-L${last}`),
      text && `${this.#switches.isOn("regex") ? "regex" : "q"}=${encode(text)}`,
      text && search.isOnly && "only",
      ...filter.toggledOff.map(([facet, value]) => `hide=${facet}:${encode(value)}`),
    ].filter(Boolean).join("&");
    return location.href.replace(/#.*/, "") + (fragment && `#${fragment}`);
  }

  /** Shows what the address names. True if that is a line or a search, which then decides where the view goes. */
  follow(): boolean {
    const { log, search, filter } = this.#model;
    const parts = new URLSearchParams(location.hash.slice(1));
    const [first = ""] = parts.keys();
    const rows = first.startsWith("L") ? log.rowsNamed(first) : undefined;
    const text = parts.get("regex") ?? parts.get("q") ?? "";
    this.#isBeingRead = true;
    filter.hideOnly(parts.getAll("hide").flatMap(readToggle));
    search.showOnly(parts.has("only"));
    this.#searchBox.set(text, parts.has("regex"), rows === undefined).then(() => this.#showAgain(rows));
    if (rows !== undefined) this.#navigator.goTo(rows);
    this.#isBeingRead = false;
    return rows !== undefined || text !== "";
  }

  /** A search that shows only its matches may by its end have hidden the named lines. */
  #showAgain(rows: Rows | undefined): void {
    const { search, selection } = this.#model;
    if (rows !== undefined && search.isOnly && selection.rows?.first === rows.first) this.#navigator.goTo(rows);
  }

  #write(): void {
    try {
      if (!this.#isBeingRead && this.href !== location.href) history.replaceState(null, "", this.href);
    } catch {
      // Some browsers limit how often the address may change, and a preview pane may have none.
    }
  }
}
