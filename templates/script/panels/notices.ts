import type { Actions } from "../actions.ts";
import { button, element } from "../element.ts";
import type { Model } from "../model.ts";
import { keepCurrent } from "./controls.ts";

/** What the reader must know of this copy of the page. */
export function notices({ log, notes }: Model, actions: Actions): HTMLElement {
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
  const unfinished = "This page is unfinished: it is still being written, or was cut off. Reload to see any new lines.";
  return element("div", { role: "status" }, !log.isFinished && element("p", "notice", unfinished), restored, notKept);
}

/** Says why no line is shown. */
export function emptyNotice({ log, filter, search }: Model): HTMLElement {
  const showAll = button({ class: "link" }, () => (filter.toggleAllOn(), search.showOnly(false)), "Show all lines");
  const notice = element(
    "p",
    "empty",
    ...log.size === 0 ? ["This log has no lines."] : ["Every line is hidden. ", showAll],
  );
  keepCurrent([filter.changed], () => notice.hidden = filter.count > 0);
  return notice;
}
