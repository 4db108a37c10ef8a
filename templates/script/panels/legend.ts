import { withCommas } from "../../../lib/base/text/counted.ts";
import { LEVELS } from "../../../lib/record/record.ts";
import { button, element, fill } from "../element.ts";
import { type Facet, FACETS } from "../log/page_log.ts";
import type { Model } from "../model.ts";
import { keepCurrent, pressedWhile } from "./controls.ts";

const NAMES: Readonly<Record<Facet, string>> = { level: "Level", class: "Class", tag: "Tag", src: "Source" };

/** A facet with more values, such as a tag for each request, shows only its commonest. */
const MOST_TOGGLES = 300;

/** How many rows have each value of a facet: levels worst first, others as they first come, and `""` last. */
function tally({ log }: Model, facet: Facet): [value: string, count: number][] {
  const counts = new Map<string, number>(facet === "level" ? LEVELS.map((level) => [level, 0]) : []);
  for (const group of log.groups.filter(({ isFolded }) => !isFolded)) {
    counts.set(group[facet], (counts.get(group[facet]) ?? 0) + group.count);
  }
  return [...counts].filter(([, count]) => count > 0).sort(([a], [b]) => Number(a === "") - Number(b === ""));
}

function toggle({ log, filter, looks }: Model, facet: Facet, value: string): HTMLElement {
  const isKind = facet === "class" && !looks.isStyled(value) && log.groups.some(({ kind }) => kind === value);
  const look = value === "" || isKind ? "none" : facet === "level" ? value : looks.label(value);
  const made = button(
    { class: "chip", "data-facet": facet, title: "Click to hide or show. Double-click or Alt-click to show it alone." },
    // The first click of a double one has toggled already.
    (event) => {
      if (event.detail === 2) filter.toggle(facet, value);
      if (event.detail === 2 || event.altKey) filter.isolate(facet, value);
      else filter.toggle(facet, value);
    },
    element("span", `dot ${look}`),
    element("span", "name", value || "none"),
    " ",
    element("span", "count"),
  );
  return pressedWhile(made, filter.changed, () => filter.isOn(facet, value));
}

/** The toggles of one facet. A live log changes their counts, and adds to them. */
function facetGroup(model: Model, facet: Facet): HTMLElement {
  const group = element("div", { class: "facet", role: "group", "aria-label": NAMES[facet] });
  const [caption, rest] = [element("span", "caption", NAMES[facet]), element("span", "caption")];
  const toggles = new Map<string, HTMLElement>();
  keepCurrent([model.log.grew], () => {
    const all = tally(model, facet);
    const values = all.length > MOST_TOGGLES ? all.toSorted(([, a], [, b]) => b - a).slice(0, MOST_TOGGLES) : all;
    group.hidden = values.every(([value]) => value === "");
    const shown = (group.hidden ? [] : values).map(([value, count]) => {
      const made = toggles.get(value) ?? toggles.set(value, toggle(model, facet, value)).get(value)!;
      made.lastChild!.textContent = withCommas(count);
      return made;
    });
    rest.textContent = all.length > values.length ? `and ${withCommas(all.length - values.length)} more` : "";
    if (shown.some((made, at) => made !== group.children[at + 1])) fill(group, [caption, ...shown, rest]);
  });
  return group;
}

/** A toggle, with a count, for each level, class, tag and source. */
export function legend(model: Model): HTMLElement {
  const { filter } = model;
  const reset = button({ class: "link" }, () => filter.hideOnly([]), "Show all");
  keepCurrent([filter.changed], () => reset.hidden = filter.toggledOff.length === 0);
  return element("div", "legend", ...FACETS.map((facet) => facetGroup(model, facet)), reset);
}
