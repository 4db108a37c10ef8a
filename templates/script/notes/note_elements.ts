import { metaMarkup, noteMarkup, parseObject } from "../../../lib/record/page/markup.ts";
import { type Note, type NoteType, readNote } from "../../../lib/record/page/note.ts";
import type { Log } from "../log/page_log.ts";

/** A note, and the row at which it begins. */
export interface RowNote {
  readonly row: number;
  readonly note: Note;
}

/** What readers have added to a log. `types` are those made since the file was written. */
export interface Markup {
  readonly notes: readonly RowNote[];
  readonly types: readonly NoteType[];
}

/** The notes as elements of the document, where both the page's and the browser's way of saving find them. */
export class NoteElements {
  readonly #log: Log;
  #typesElement: Element | undefined;

  constructor(log: Log) {
    this.#log = log;
  }

  read(): RowNote[] {
    const notes: RowNote[] = [];
    let chunks = 0;
    for (let child = this.#log.root.firstElementChild; child !== null; child = child.nextElementSibling) {
      const chunk = this.#log.chunks[chunks];
      if (chunk === undefined) break;
      if (child === chunk.source) chunks++;
      if (child.localName !== "aside") continue;
      const json = parseObject(child.getAttribute("data-note") ?? "");
      const row = chunk.start + Number(child.getAttribute("data-row"));
      if (json && Number.isInteger(row) && row >= chunk.start && row < chunk.end) {
        notes.push({ row, note: readNote(json) });
      }
    }
    return notes;
  }

  write({ notes, types }: Markup): void {
    const log = this.#log;
    for (const old of log.root.querySelectorAll(":scope > aside")) old.remove();
    for (const { row, note } of notes) {
      const { source, start } = log.chunkOf(row);
      source.insertAdjacentHTML("beforebegin", noteMarkup(note, row - start, log.numbers[row]));
    }
    this.#typesElement?.remove();
    if (types.length === 0) return;
    // After all other topics, so that new types keep their digits, and before the end, where runs are appended.
    const last = [...log.root.querySelectorAll(":scope > data")].at(-1);
    if (last === undefined) log.root.insertAdjacentHTML("afterbegin", metaMarkup({ types }));
    else last.insertAdjacentHTML("afterend", metaMarkup({ types }));
    this.#typesElement = last?.nextElementSibling ?? log.root.firstElementChild!;
  }
}
