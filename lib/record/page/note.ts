/** Comments, annotations and names of markers. Works in a browser. */
import type { JsonObject } from "../record.ts";

/** One entry of a record's `notes`. It begins at that record's line. */
export type Note = {
  /** An edit gives a note a new id, so one id always means the same words. */
  readonly id: string;
  /** `name` names a marker. */
  readonly kind: "comment" | "annotation" | "name";
  /** How many line numbers it covers, from its own; 1 if absent. */
  readonly lines?: number;
  readonly text?: string;
  /** An annotation's type, and that type's colour as `#rrggbb`. */
  readonly type?: string;
  readonly color?: string;
  readonly author?: string;
  /** When it was written, in ISO 8601. */
  readonly time?: string;
  /** The id of the note that this comment answers, or of an earlier version of that note. */
  readonly answers?: string;
  /** The ids of its earlier versions. */
  readonly replaces?: readonly string[];
};

/** A kind of annotation. */
export type NoteType = { readonly name: string; readonly color: string };

function text(value: unknown): string | undefined {
  return typeof value === "string" && value !== "" ? value : undefined;
}

/** The value if it is a colour like `#rrggbb`. */
function hexColour(value: unknown): string | undefined {
  return typeof value === "string" && /^#[0-9a-f]{6}$/i.test(value) ? value : undefined;
}

/** Checks a note, which anyone may have written. Keys that this release does not know stay. */
export function readNote(json: JsonObject): Note {
  const { kind, lines, replaces } = json;
  return {
    ...json,
    id: text(json.id) ?? JSON.stringify(json),
    kind: kind === "annotation" || kind === "name" ? kind : "comment",
    lines: Number.isSafeInteger(lines) && lines as number > 1 ? lines as number : undefined,
    text: text(json.text),
    type: text(json.type),
    color: hexColour(json.color),
    author: text(json.author),
    time: text(json.time),
    answers: text(json.answers),
    replaces: Array.isArray(replaces) ? replaces.filter((id) => typeof id === "string") : undefined,
  };
}

/** The notes of several copies of a line, each once. An edit wins over what it edited; two edits of one note both stay. */
export function mergeNotes(notes: readonly JsonObject[]): JsonObject[] {
  const checked = notes.map(readNote);
  const done = new Set(checked.flatMap((note) => note.replaces ?? []));
  return notes.filter((_, at) => !done.has(checked[at].id) && done.add(checked[at].id));
}

/** A note, and its answers in the order in which they were written. */
export interface Thread {
  readonly note: Note;
  readonly answers: readonly Note[];
}

/** The notes of one line as threads. An answer whose note is gone stands by itself. */
export function threadsOf(notes: readonly Note[]): Thread[] {
  const openers = notes.filter((note) => note.answers === undefined);
  const byId = new Map(openers.flatMap((note) => [...note.replaces ?? [], note.id].map((id) => [id, note] as const)));
  const answers = Map.groupBy(notes, (note) => note.answers === undefined ? undefined : byId.get(note.answers));
  const byTime = (a: Note, b: Note): number => (a.time ?? "").localeCompare(b.time ?? "");
  return (answers.get(undefined) ?? []).map((note) => ({ note, answers: answers.get(note)?.sort(byTime) ?? [] }));
}

/** The sound entries of a list of types, which anyone may have written. */
export function readNoteTypes(list: unknown): NoteType[] {
  return (Array.isArray(list) ? list : []).flatMap((entry) => {
    const [name, color] = [text(entry?.name), hexColour(entry?.color)];
    return name === undefined || color === undefined ? [] : [{ name, color }];
  });
}
