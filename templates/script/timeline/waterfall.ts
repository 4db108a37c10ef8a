import { formatDuration } from "../../../lib/base/time/duration.ts";
import { counted } from "../../../lib/base/text/counted.ts";
import type { Boot } from "../../../lib/analyse/profile/boot_profile.ts";
import { button, element } from "../element.ts";
import { place } from "./boot_scale.ts";

/** The share of the width that a unit's words want. They stand behind its bar, or else before it, or else on it. */
const WORDS_SHARE = 0.3;

/** A boot's units in the order of their starts, on a scale of time that ends at `end`, as the bar above does. */
export function waterfall(boot: Boot, end: number, goTo: (row: number) => void): HTMLElement {
  const units = boot.units.toSorted((a, b) => (a.start ?? 0) - (b.start ?? 0) || a.index - b.index);
  const latest = Math.max(...units.map((unit) => (unit.start ?? 0) + unit.seconds));
  const total = boot.total || latest || 1;
  const position = (seconds: number): number => Math.max(0, Math.min(1, end * seconds / total));
  const rows = units.map((unit) => {
    const [from, to] = [position(unit.start ?? 0), position((unit.start ?? 0) + unit.seconds)];
    const words = element(
      "span",
      "words",
      element("b", {}, formatDuration(unit.seconds)),
      ` ${unit.name}`,
      unit.failed && " (failed)",
    );
    const [left, right] = 1 - to >= WORDS_SHARE ? [to, 1] : from >= WORDS_SHARE ? [0, from] : [from, 1];
    place(words, left, right).classList.toggle("before", right < 1);
    const started = unit.start === null ? "" : `, from ${formatDuration(unit.start)}`;
    const attributes = { class: unit.failed ? "unit failed" : "unit", title: `${unit.label}: ${unit.kind}${started}` };
    return button(attributes, () => goTo(unit.index), place(element("span", "span"), from, to), words);
  });
  const isCut = boot.unitCount > units.length;
  const cut = isCut && element("p", "hint", `The ${units.length} longest of ${counted(boot.unitCount, "unit")}.`);
  return element("div", "waterfall", ...rows, cut);
}
