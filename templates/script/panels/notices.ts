import { counted } from "../../../lib/base/text/counted.ts";
import type { Actions } from "../actions.ts";
import { button, element } from "../element.ts";
import type { Model } from "../model.ts";
import { icon, keepCurrent } from "./controls.ts";

/** What the reader must know of this copy of the page. */
export function notices({ notes }: Model, actions: Actions): HTMLElement {
  const restored = element(
    "p",
    { class: "notice", hidden: !notes.wasRestored },
    "Your notes from last time are back. They are kept in this browser, and are not in this file.",
    button({ class: "link" }, actions.save, "Download"),
    button({ class: "link" }, () => notes.discard(), "Discard them"),
  );
  notes.changed.listen(() => restored.hidden ||= !notes.isUnsaved);
  const notKept = element(
    "p",
    "notice",
    "This browser will not keep your notes over a reload. Download the page to keep them.",
  );
  keepCurrent([notes.changed], () => notKept.hidden = notes.isKept || !notes.isUnsaved);
  return element("div", { role: "status" }, restored, notKept);
}

/** Whether more lines are to come, as a word and a tip. */
function stateOf({ log, feed }: Model): readonly [words: string, tip: string] | undefined {
  if (feed.state === "live") return ["Live", "New lines appear as they come."];
  if (feed.state === "lost") return ["Connection lost", "The lines so far are still here, and Download keeps them."];
  if (log.isFinished) return undefined;
  return ["This page is unfinished", "It is still being written, or was cut off. Reload to see any new lines."];
}

/** Says that the page is live, or unfinished. */
export function stateBadge(model: Model): HTMLElement {
  const badge = element("span", { role: "status" });
  keepCurrent([model.feed.changed], () => {
    const [words = "", tip = ""] = stateOf(model) ?? [];
    if (words !== badge.textContent) badge.textContent = words;
    badge.title = tip;
    badge.className = `state ${model.feed.state}`;
  });
  return badge;
}

/** Says why no line is shown. */
export function emptyNotice({ log, filter, search, feed }: Model): HTMLElement {
  const showAll = button({ class: "link" }, () => (filter.hideOnly([]), search.showOnly(false)), "Show all lines");
  const words = element("span");
  const notice = element("p", "empty", words, showAll);
  keepCurrent([filter.changed, filter.extended, feed.changed], () => {
    const none = feed.state === "live" ? "Waiting for the first line…" : "This log has no lines.";
    words.textContent = log.size === 0 ? none : "Every line is hidden. ";
    showAll.hidden = log.size === 0;
    notice.hidden = filter.count > 0 || feed.openLines.length > 0;
  });
  return notice;
}

/** Where the list of notes would take too much from the log, this shows the first note, and leads to the others. */
export function noteTeaser({ notes }: Model, actions: Actions): HTMLElement {
  const { note } = notes.threads.find(({ note }) => note.text) ?? notes.threads[0];
  const teaser = button(
    { class: "teaser" },
    () => (teaser.remove(), actions.noteList()),
    icon("note"),
    element("b", {}, counted(notes.all.length, "note")),
    element("span", {}, note.text ?? note.type),
  );
  return teaser;
}
