import { type Note, type NoteType, readNoteTypes, type Thread, threadsOf } from "../../../lib/record/page/note.ts";
import type { Log, Rows } from "../log/page_log.ts";
import { Signal } from "../signal.ts";
import { Draft } from "./draft.ts";
import { type Markup, NoteElements, type RowNote } from "./note_elements.ts";

/** A note with its answers, and the rows that it covers. */
export interface PlacedNote extends RowNote, Thread {
  readonly rows: Rows;
}

/** What a reader gives a note. The store adds the rest. */
export type NoteContent = Pick<Note, "kind" | "text" | "type" | "color" | "author" | "answers">;

const BUILT_IN_TYPES: readonly NoteType[] = [
  { name: "Bug", color: "#e5484d" },
  { name: "Slow", color: "#e08a00" },
  { name: "Question", color: "#8e5ce6" },
  { name: "Expected", color: "#2da44e" },
];

/** The colour of an annotation. */
export function colourOf(note: Note): string {
  return note.color ?? "#808890";
}

function signature({ notes, types }: Markup): string {
  return JSON.stringify([notes.map(({ note }) => note.id).sort(), types]);
}

function newId(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(10)), (byte) => (byte % 36).toString(36)).join("");
}

/** The page's notes and types, with undo. Each change also goes into the document and into the browser's storage. */
export class NoteStore {
  readonly changed = new Signal();
  /** Every note and answer, in the order of the log. */
  all: readonly RowNote[] = [];
  threads: readonly PlacedNote[] = [];
  /** Whether work from an earlier visit was found, that the file does not hold. */
  readonly wasRestored: boolean;
  /** False if the browser would not keep the last change. */
  isKept = true;
  readonly #log: Log;
  readonly #elements: NoteElements;
  readonly #draft: Draft;
  readonly #fileTypes: readonly NoteType[];
  readonly #inFile: Markup;
  #markup: Markup;
  #saved: string;
  readonly #undone: Markup[] = [];
  readonly #done: Markup[] = [];

  constructor(log: Log, fileTypes: readonly NoteType[]) {
    this.#log = log;
    this.#fileTypes = fileTypes;
    this.#elements = new NoteElements(log);
    this.#markup = this.#inFile = { notes: this.#elements.read(), types: [] };
    this.#saved = signature(this.#inFile);
    this.#draft = new Draft(log, this.#inFile, fileTypes);
    const restored = this.#draft.restore();
    this.wasRestored = signature(restored) !== this.#saved;
    if (this.wasRestored) this.#change(restored);
    else this.#place();
  }

  get isUnsaved(): boolean {
    return signature(this.#markup) !== this.#saved;
  }

  get canUndo(): boolean {
    return this.#done.length > 0;
  }

  get canRedo(): boolean {
    return this.#undone.length > 0;
  }

  /** A note brings its type along, so none is lost when a filter drops the `meta` records. */
  get types(): NoteType[] {
    const used = readNoteTypes(this.#inFile.notes.map(({ note }) => ({ name: note.type, color: note.color })));
    const declared = [...BUILT_IN_TYPES, ...this.#fileTypes, ...this.#markup.types];
    const undeclared = used.filter(({ name }) => !declared.some((type) => type.name === name));
    const all = [...BUILT_IN_TYPES, ...this.#fileTypes, ...undeclared, ...this.#markup.types];
    return [...new Map(all.map((type) => [type.name, type])).values()];
  }

  add(rows: Rows, content: NoteContent, newType?: NoteType): void {
    const [first, last] = this.#log.numbersOf(rows);
    const row = Math.max(rows.first, this.#log.numbers.indexOf(first, rows.first));
    const lines = last > first ? last - first + 1 : undefined;
    const note: Note = { id: newId(), ...content, lines, time: new Date().toISOString() };
    const { notes, types } = this.#markup;
    this.#change({ notes: [...notes, { row, note }], types: newType ? [...types, newType] : types });
  }

  /** The note gets a new id, so that a merge can tell the edit from what it replaces. */
  edit(old: Note, content: NoteContent): void {
    const replaces = [...old.replaces ?? [], old.id];
    // Answers stand in the order of their times, so an edit leaves that of an answer.
    const time = old.answers === undefined ? new Date().toISOString() : old.time;
    const edited: Note = { ...old, ...content, id: newId(), time, replaces };
    const notes = this.#markup.notes.map((entry) => entry.note === old ? { row: entry.row, note: edited } : entry);
    this.#change({ ...this.#markup, notes });
  }

  remove(note: Note): void {
    this.#change({ ...this.#markup, notes: this.#markup.notes.filter((entry) => entry.note !== note) });
  }

  addType(type: NoteType): void {
    this.#change({ ...this.#markup, types: [...this.#markup.types, type] });
  }

  /** Goes back to what the file holds. */
  discard(): void {
    this.#change(this.#inFile);
  }

  undo(): boolean {
    return this.#step(this.#done, this.#undone);
  }

  redo(): boolean {
    return this.#step(this.#undone, this.#done);
  }

  /** The draft stays: the open file still lacks these notes, and a download can be cancelled unseen. */
  markSaved(): void {
    this.#saved = signature(this.#markup);
    this.changed.emit();
  }

  #change(markup: Markup): void {
    this.#undone.length = 0;
    this.#step([markup], this.#done);
  }

  #step(from: Markup[], to: Markup[]): boolean {
    const markup = from.pop();
    if (markup === undefined) return false;
    to.push(this.#markup);
    this.#markup = markup;
    this.#elements.write(markup);
    this.isKept = this.#draft.keep(markup);
    this.#place();
    this.changed.emit();
    return true;
  }

  /** A note covers line numbers. Filters may have dropped some of them, or reversed their order. */
  #place(): void {
    const { numbers, size } = this.#log;
    this.all = this.#markup.notes.toSorted((a, b) => a.row - b.row);
    const threads = [...Map.groupBy(this.all, ({ row }) => row)]
      .flatMap(([row, entries]) => threadsOf(entries.map(({ note }) => note)).map((thread) => ({ row, ...thread })));
    this.threads = threads.map(({ row, note, answers }) => {
      const covers = (at: number): boolean =>
        numbers[at] > numbers[row] && numbers[at] < numbers[row] + (note.lines ?? 1);
      const reach = (step: 1 | -1): number => {
        let end = row;
        for (let at = row + step; at >= 0 && at < size && (covers(at) || numbers[at] === 0); at += step) {
          if (covers(at)) end = at;
        }
        return end;
      };
      return { row, note, answers, rows: { first: this.#log.headOf(reach(-1)), last: reach(1) } };
    });
  }
}
