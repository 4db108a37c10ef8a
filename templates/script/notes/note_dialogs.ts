import { describeLines } from "../../../lib/output/page/notes_markdown.ts";
import type { Note, NoteType } from "../../../lib/record/page/note.ts";
import { button, element } from "../element.ts";
import type { Rows } from "../log/page_log.ts";
import type { Model } from "../model.ts";
import { askForText, field, openDialog } from "../panels/dialog.ts";
import type { Toast } from "../panels/toast.ts";
import { recall, remember } from "../storage.ts";
import type { PlacedNote } from "./note_store.ts";
import { type NoteActions, typePill } from "./note_views.ts";

const DIGITS = "0123456789abcdef";
const SWATCHES = ["#2f81f7", "#12a594", "#d6409f", "#a18072", "#8db500", "#f76b15", "#5b5bd6", "#00a2c7"];

/** The dialogs in which notes and types are made and changed. */
export class NoteDialogs implements NoteActions {
  /** Whether a comment is being written. */
  hasOpenWords = false;
  readonly #model: Model;
  readonly #toast: Toast;
  readonly #elementOf: (row: number) => HTMLElement | undefined;
  /** What was typed into a comment that was then closed, by its place. A slip onto Esc must not cost a paragraph. */
  readonly #closedWords = new Map<string, string>();
  #author = recall("author");

  constructor(model: Model, toast: Toast, elementOf: (row: number) => HTMLElement | undefined) {
    this.#model = model;
    this.#toast = toast;
    this.#elementOf = elementOf;
  }

  /** With `old` it edits that comment, and with `answers` it answers the note of that id. */
  comment(rows: Rows, old?: Note, answers: string | undefined = old?.answers): void {
    const { notes } = this.#model;
    const place = old?.id ?? `${rows.first}-${rows.last} ${answers}`;
    const words = element("textarea", { rows: 4, "aria-label": "Comment", autofocus: true });
    words.value = this.#closedWords.get(place) ?? old?.text ?? "";
    words.addEventListener("input", () => {
      this.#closedWords.set(place, words.value);
      this.hasOpenWords = words.value.trim() !== "";
    });
    const author = element("input", { placeholder: "optional", autocomplete: "off" });
    author.value = (old ? old.author : this.#author) ?? "";
    openDialog({
      title: `${answers === undefined ? "Comment" : "Answer the note"} on ${this.#lines(rows)}`,
      near: this.#elementOf(rows.last),
      content: [words, field("Author", author)],
      hint: "Ctrl-Enter saves",
      onClose: () => this.hasOpenWords = false,
      submit: ["Save", () => {
        const content = {
          kind: "comment",
          text: words.value.trim(),
          author: author.value.trim() || undefined,
          answers,
        } as const;
        if (content.text === "") return "Write a comment first.";
        this.#closedWords.delete(place);
        if (old === undefined) {
          remember("author", this.#author = content.author);
          notes.add(rows, content);
        } else if (content.text !== old.text || content.author !== old.author) notes.edit(old, content);
      }],
    });
  }

  annotate(rows: Rows): void {
    const pick = (type: NoteType): void => {
      close();
      const isThere = this.#model.notes.threads.some((other) =>
        other.note.type === type.name && other.rows.first === rows.first && other.rows.last === rows.last
      );
      if (!isThere) this.#addAnnotation(rows, type, false);
    };
    const makeType = (): void => (close(), this.newType(rows));
    const { types } = this.#model.notes;
    const choices = types.map((type, at) =>
      button(
        { class: "choice" },
        () => pick(type),
        element("kbd", DIGITS[at] ? {} : "none", DIGITS[at]),
        typePill(type.name, type.color),
      )
    );
    const close = openDialog({
      title: `Annotate ${this.#lines(rows)}`,
      near: this.#elementOf(rows.last),
      content: [
        element(
          "div",
          "choices",
          ...choices,
          button({ class: "choice" }, makeType, element("kbd", {}, "n"), "New type…"),
        ),
      ],
      onKey: (key) => {
        const type = key.length === 1 ? types[DIGITS.indexOf(key.toLowerCase())] : undefined;
        if (type !== undefined) pick(type);
        else if (key === "n") makeType();
        return type !== undefined || key === "n";
      },
    });
  }

  /** With `rows`, they are annotated with the new type at once. */
  newType(rows?: Rows): void {
    const { notes } = this.#model;
    const name = element("input", { autofocus: true, autocomplete: "off", maxlength: 60 });
    const unused = SWATCHES.find((swatch) => !notes.types.some((type) => type.color === swatch));
    const colour = element("input", { type: "color", value: unused ?? SWATCHES[notes.types.length % SWATCHES.length] });
    const swatches = SWATCHES.map((swatch) => {
      const made = button({ class: "swatch", "aria-label": `Use ${swatch}` }, () => colour.value = swatch);
      made.style.setProperty("--note", swatch);
      return made;
    });
    openDialog({
      title: "New type of annotation",
      content: [field("Name", name), element("div", "swatches", field("Colour", colour), ...swatches)],
      submit: ["Create", () => {
        const type = { name: name.value.trim(), color: colour.value };
        if (type.name === "") return "Give the type a name.";
        if (rows !== undefined) return this.#addAnnotation(rows, type, true);
        notes.addType(type);
        const digit = DIGITS[notes.types.findIndex((other) => other.name === type.name)];
        this.#toast.show(`To use “${type.name}”, select lines and press a${digit ? `, then ${digit}` : ""}.`);
      }],
    });
  }

  nameMarker(row: number, old: PlacedNote | undefined = this.#nameOf(row)): void {
    const { notes } = this.#model;
    askForText("Name the marker", "Name", old?.note.text ?? "", "Save", (text) => {
      const content = { kind: "name", text, author: this.#author } as const;
      if (old === undefined) {
        return text === "" ? "Give the marker a name." : notes.add({ first: row, last: row }, content);
      }
      if (text === "") this.remove(old.note);
      else if (text !== old.note.text) notes.edit(old.note, content);
    });
  }

  edit(placed: PlacedNote, note: Note): void {
    if (note.kind === "name") this.nameMarker(placed.row, placed);
    else this.comment(placed.rows, note);
  }

  answer({ rows, note }: PlacedNote): void {
    this.comment(rows, undefined, note.answers ?? note.id);
  }

  remove(note: Note): void {
    const { notes } = this.#model;
    notes.remove(note);
    this.#toast.show(`The ${note.kind} is deleted.`, ["Undo", () => notes.undo()]);
  }

  #nameOf(row: number): PlacedNote | undefined {
    return this.#model.notes.threads.find((placed) => placed.row === row && placed.note.kind === "name");
  }

  #addAnnotation(rows: Rows, type: NoteType, isNew: boolean): void {
    const content = { kind: "annotation", type: type.name, color: type.color, author: this.#author } as const;
    this.#model.notes.add(rows, content, isNew ? type : undefined);
  }

  #lines(rows: Rows): string {
    return describeLines(...this.#model.log.numbersOf(rows)).toLowerCase();
  }
}
