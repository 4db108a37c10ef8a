/** Buttons for the actions that have keys. */
import { button, type Child, element } from "../element.ts";
import { type ActionName, KEYS } from "../keys.ts";
import type { AnySignal } from "../signal.ts";

/** Strokes on a grid of 16 by 16. */
const ICONS = {
  up: "M4 10l4-4 4 4",
  down: "M4 6l4 4 4-4",
  close: "M4 4l8 8M12 4l-8 8",
  search: "M11 11l3 3M7 2.5a4.5 4.5 0 1 0 0 9a4.5 4.5 0 1 0 0-9",
  filter: "M2 3h12l-4.5 5.5v4.5l-3-1.5v-3z",
  wrap: "M2 3.5h12M2 8h9.5a2.25 2.25 0 0 1 0 4.5h-3.5m1.5-1.75l-1.75 1.75 1.75 1.75M2 12.5h3",
  timeline: "M2 4h6M5 8h9M8 12h4",
  note: "M2.5 3h11v8h-6l-3 2.5v-2.5h-2z",
  download: "M8 2v8M4.5 7l3.5 3.5 3.5-3.5M3 13.5h10",
  scheme: "M13.5 9.5a5.75 5.75 0 1 1-7-7a5 5 0 0 0 7 7z",
  help: "M5.5 5.75a2.5 2.5 0 1 1 3.75 2.15q-1.250.7-1.25 2M8 12.75v.25",
  options: "M2 4.5h7M12 4.5h2M2 11.5h2M7 11.5h7M10.5 2.5v4M5.5 9.5v4",
  left: "M10 4l-4 4 4 4",
  right: "M6 4l4 4-4 4",
  undo: "M5.5 3l-3 3 3 3M3 6h6.5a3.5 3.5 0 0 1 0 7h-3",
  redo: "M10.5 3l3 3-3 3M13 6h-6.5a3.5 3.5 0 0 0 0 7h3",
} as const;

export function icon(name: keyof typeof ICONS): Element {
  const holder = element("span");
  holder.innerHTML = `<svg viewBox="0 0 16 16" aria-hidden="true"><path d="${ICONS[name]}"/></svg>`;
  return holder.firstElementChild!;
}

/** A button whose tip says what the action does, and its key. */
export function actionButton(name: ActionName, run: () => void, ...content: readonly Child[]): HTMLButtonElement {
  const [[key], what] = KEYS[name];
  const made = button({ title: `${what} (${key})`, "data-action": name }, run, ...content);
  if (!/\p{L}/u.test(made.textContent ?? "")) made.setAttribute("aria-label", what);
  return made;
}

/** Calls `update` now, and after each of the signals. */
export function keepCurrent(signals: readonly AnySignal[], update: () => void): void {
  for (const signal of signals) signal.listen(update);
  update();
}

/** Makes a button show whether something is on. */
export function pressedWhile(made: HTMLButtonElement, signal: AnySignal, isOn: () => boolean): HTMLButtonElement {
  keepCurrent([signal], () => made.setAttribute("aria-pressed", String(isOn())));
  return made;
}
