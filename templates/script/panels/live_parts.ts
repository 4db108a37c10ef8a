/** What only a page that is served while it grows has. */
import type { Actions, Parts } from "../actions.ts";
import { element, fill, generated } from "../element.ts";
import type { Model } from "../model.ts";
import { actionButton, icon, keepCurrent } from "./controls.ts";

/** The lines that have no end yet, such as a prompt, for the foot of the log. */
export function openLines({ feed }: Model): HTMLElement {
  const lines = generated(element("div", "open-lines"));
  feed.changed.listen(() => fill(lines, feed.openLines.map(({ text }) => element("div", "body", text))));
  return lines;
}

/** Shows while the reader is away from the end. */
export function followButton({ model, viewport }: Parts, actions: Actions): HTMLElement {
  const made = actionButton("last", actions.last, icon("down"), "Follow");
  made.className = "follow primary";
  keepCurrent([viewport.moved, model.feed.changed], () => {
    made.hidden = viewport.isFollowing || model.feed.state !== "live";
  });
  return made;
}
