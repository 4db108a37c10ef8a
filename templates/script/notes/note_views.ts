/** How a note looks, among the lines and in the list. */
import { formatLocalTime, tslogStamp } from "../../../lib/base/time/wall_time.ts";
import { describeLines } from "../../../lib/output/page/notes_markdown.ts";
import type { Note } from "../../../lib/record/page/note.ts";
import { button, element } from "../element.ts";
import type { Model } from "../model.ts";
import { colourOf, type PlacedNote } from "./note_store.ts";

/** What the buttons on a note do. */
export interface NoteActions {
  edit(placed: PlacedNote): void;
  remove(placed: PlacedNote): void;
  nameMarker(row: number): void;
}

function writtenAt({ time }: Note): string | undefined {
  const millis = Date.parse(time ?? "");
  return millis > 0 && millis < 4e12 ? tslogStamp(formatLocalTime(millis * 1000)).slice(0, 16) : undefined;
}

/** A type's name in its colour. */
export function typePill(name: string, colour: string): HTMLElement {
  const pill = element("span", "pill", element("span", "name", name));
  pill.style.setProperty("--note", colour);
  return pill;
}

export function annotationPill(placed: PlacedNote, actions: NoteActions): HTMLElement {
  const { note } = placed;
  const pill = typePill(note.type ?? "Annotation", colourOf(note));
  pill.title = [note.text, note.author, writtenAt(note)].filter(Boolean).join(", ");
  pill.append(button({ "aria-label": "Delete the annotation", title: "Delete" }, () => actions.remove(placed), "×"));
  return pill;
}

/** A note of any kind. With `goTo`, its line numbers are a button. */
export function noteCard({ log }: Model, placed: PlacedNote, actions: NoteActions, goTo?: () => void): HTMLElement {
  const { note } = placed;
  const lines = describeLines(...log.numbersOf(placed.rows));
  return element(
    "div",
    "card",
    element(
      "div",
      "card-head",
      goTo ? button({ class: "link" }, goTo, lines) : element("span", {}, lines),
      note.author && element("strong", {}, note.author),
      element("span", "when", writtenAt(note)),
      element(
        "span",
        "card-buttons",
        note.kind !== "annotation" && button({ class: "quiet" }, () => actions.edit(placed), "Edit"),
        button({ class: "quiet" }, () => actions.remove(placed), "Delete"),
      ),
    ),
    note.kind === "annotation" && typePill(note.type ?? "Annotation", colourOf(note)),
    note.text && element("div", "words", note.kind === "name" ? `Marker: ${note.text}` : note.text),
  );
}
