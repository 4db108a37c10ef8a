/** How a note looks, among the lines and in the list. */
import { formatLocalTime, tslogStamp } from "../../../lib/base/time/wall_time.ts";
import { describeLines } from "../../../lib/output/page/notes_markdown.ts";
import type { Note } from "../../../lib/record/page/note.ts";
import { button, type Child, element } from "../element.ts";
import type { Model } from "../model.ts";
import { withLinks } from "../view/links.ts";
import { colourOf, type PlacedNote } from "./note_store.ts";

/** What the buttons on a note do. */
export interface NoteActions {
  /** Edits the note of a thread, or one of its answers. */
  edit(placed: PlacedNote, note: Note): void;
  answer(placed: PlacedNote): void;
  remove(note: Note): void;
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
  pill.append(button({ "aria-label": "Delete the annotation", title: "Delete" }, () => actions.remove(note), "×"));
  return pill;
}

function message(placed: PlacedNote, note: Note, actions: NoteActions, place?: HTMLElement): Child[] {
  const words = note.text && (note.kind === "name" ? `Marker: ${note.text}` : note.text);
  return [
    element(
      "div",
      "card-head",
      place,
      note.author && element("strong", {}, note.author),
      element("span", "when", writtenAt(note)),
      element(
        "span",
        "card-buttons",
        note === placed.note && button({ class: "quiet" }, () => actions.answer(placed), "Reply"),
        note.kind !== "annotation" && button({ class: "quiet" }, () => actions.edit(placed, note), "Edit"),
        button({ class: "quiet" }, () => actions.remove(note), "Delete"),
      ),
    ),
    note.kind === "annotation" && typePill(note.type ?? "Annotation", colourOf(note)),
    words && element("div", "words", ...withLinks(words)),
  ];
}

/** A note of any kind, with its answers. With `goTo` it stands apart from its lines: it quotes them, and leads there. */
export function noteCard({ log }: Model, placed: PlacedNote, actions: NoteActions, goTo?: () => void): HTMLElement {
  const lines = describeLines(...log.numbersOf(placed.rows));
  const [head, ...body] = message(
    placed,
    placed.note,
    actions,
    goTo ? button({ class: "link" }, goTo, lines) : element("span", {}, lines),
  );
  return element(
    "div",
    "card",
    head,
    goTo && element("div", "quote", log.excerpt(placed.rows)),
    ...body,
    ...placed.answers.map((answer) => element("div", "reply", ...message(placed, answer, actions))),
  );
}
