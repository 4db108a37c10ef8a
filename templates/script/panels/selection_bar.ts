import { formatDuration } from "../../../lib/base/time/duration.ts";
import { describeLines } from "../../../lib/output/page/notes_markdown.ts";
import type { Actions, Parts } from "../actions.ts";
import { button, element } from "../element.ts";
import { type ActionName, KEYS } from "../keys.ts";
import { actionButton, icon, keepCurrent } from "./controls.ts";

/** What is selected, how long it took, and what can be done with it. */
export function selectionBar({ model, navigator }: Parts, actions: Actions): HTMLElement {
  const { log, selection } = model;
  const withKey = (name: ActionName, label: string): HTMLElement =>
    actionButton(name, actions[name], label, element("kbd", { "aria-hidden": "true" }, KEYS[name][0][0]));
  const zero = withKey("zero", "Make zero");
  const what = element("span", "what");
  const bar = element(
    "div",
    "selection-bar",
    what,
    withKey("comment", "Comment"),
    withKey("annotate", "Annotate"),
    zero,
    button({ title: "Copy the text of these lines (Ctrl-C)" }, actions.copy, "Copy"),
    withKey("markdown", "Copy as Markdown"),
    button({ title: "Copy the address of these lines" }, actions.copyLink, "Link"),
    actionButton("escape", actions.escape, icon("close")),
  );
  // A press on a button would otherwise end the selection that it is for.
  bar.addEventListener("mousedown", (event) => event.preventDefault());
  const update = (): void => {
    const rows = navigator.selected;
    bar.hidden = rows === undefined;
    if (rows === undefined) return;
    zero.hidden = !log.hasTimes;
    const seconds = Math.abs(log.timeAt(rows.last) - log.timeAt(rows.first));
    what.textContent = describeLines(...log.numbersOf(rows)) + (seconds > 0 ? ` · ${formatDuration(seconds)}` : "");
  };
  document.addEventListener("selectionchange", update);
  keepCurrent([selection.changed], update);
  return bar;
}
