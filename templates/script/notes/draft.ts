import { hashText } from "../../../lib/base/text/hash_text.ts";
import { keysOf } from "../../../lib/record/page/layout.ts";
import { parseObject } from "../../../lib/record/page/markup.ts";
import { type NoteType, readNote, readNoteTypes } from "../../../lib/record/page/note.ts";
import type { Log } from "../log/page_log.ts";
import { recall, remember } from "../storage.ts";
import type { Markup, RowNote } from "./note_elements.ts";

function listOf(json: unknown): unknown[] {
  return Array.isArray(json) ? json : [];
}

/** How the notes differ from those in the file, kept in the browser so that a reload loses nothing. */
export class Draft {
  readonly #log: Log;
  readonly #inFile: Markup;
  readonly #fileTypes: readonly NoteType[];
  readonly #key = `draft:${location.href.replace(/#.*/, "")}`;

  constructor(log: Log, inFile: Markup, fileTypes: readonly NoteType[]) {
    this.#log = log;
    this.#inFile = inFile;
    this.#fileTypes = fileTypes;
  }

  /** False if the browser will not keep it. */
  keep({ notes, types }: Markup): boolean {
    const [had, has] = [this.#inFile.notes, notes].map((list) => new Set(list.map(({ note }) => note.id)));
    const added = notes.filter(({ note }) => !had.has(note.id)).map((entry) => ({
      ...entry,
      log: this.#hash(entry.row),
    }));
    const removed = [...had].filter((id) => !has.has(id));
    const isEmpty = added.length + removed.length + types.length === 0;
    return remember(this.#key, isEmpty ? undefined : JSON.stringify({ added, removed, types }));
  }

  /** The file's notes with the draft's changes. The file may have grown since, or hold another log by now. */
  restore(): Markup {
    const { added, removed, types } = parseObject(recall(this.#key) ?? "") ?? {};
    const kept = this.#inFile.notes.filter(({ note }) => !listOf(removed).includes(note.id));
    const known = new Set(kept.flatMap(({ note }) => [note.id, ...note.replaces ?? []]));
    const restored = listOf(added).map(keysOf).flatMap(({ row, note, log }): RowNote[] => {
      const isHere = typeof row === "number" && row in this.#log.numbers && this.#hash(row) === log;
      return isHere ? [{ row, note: readNote(keysOf(note)) }] : [];
    });
    const isNew = (type: NoteType): boolean =>
      !this.#fileTypes.some(({ name, color }) => name === type.name && color === type.color);
    return {
      notes: [...kept, ...restored.filter(({ note }) => !known.has(note.id))],
      types: readNoteTypes(types).filter(isNew),
    };
  }

  /** Tells a line from one in the same place of another log. */
  #hash(row: number): number {
    const { n, time, t } = this.#log.record(row);
    const key = `${n} ${time} ${t} ${this.#log.texts({ first: Math.max(0, row - 20), last: row }).join("\n")}`;
    return hashText(key);
  }
}
