import type { Actions, Parts } from "../actions.ts";
import { button, element, fill } from "../element.ts";
import { noteCard } from "../notes/note_views.ts";
import { actionButton, icon, keepCurrent } from "./controls.ts";
import { sidePanel } from "./side_panel.ts";

/** All notes together, each with the start of its lines. */
export function noteList({ model, navigator, dialogs, switches }: Parts, actions: Actions): HTMLElement {
  const { notes } = model;
  const undo = actionButton("undo", actions.undo, icon("undo"));
  const redo = actionButton("redo", actions.redo, icon("redo"));
  const list = element("div", { class: "cards", tabindex: 0, role: "group", "aria-label": "All notes" });
  keepCurrent([notes.changed, switches.changed], () => {
    if (!switches.isOn("notes")) return void list.replaceChildren();
    [undo.disabled, redo.disabled] = [!notes.canUndo, !notes.canRedo];
    const cards = notes.threads.map((placed) => noteCard(model, placed, dialogs, () => navigator.goTo(placed.rows)));
    const none = "No notes yet. Select some lines, then press c to comment or a to annotate.";
    fill(list, cards.length > 0 ? cards : [element("p", "hint", none)]);
  });
  return sidePanel(
    { title: "Notes", look: "note-list", onClose: actions.noteList, tools: [undo, redo] },
    list,
    element(
      "div",
      "list-foot",
      button({}, actions.copyNotes, "Copy all as Markdown"),
      actionButton("newType", actions.newType, "New type"),
    ),
  );
}
