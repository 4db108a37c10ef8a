import {
  linesAsMarkdown,
  type NumberedLine,
  threadAsMarkdown,
  titleAsMarkdown,
} from "../../lib/output/page/notes_markdown.ts";
import type { Rows } from "./log/page_log.ts";
import { repeatedStamp } from "./log/time_column.ts";
import type { Model } from "./model.ts";
import { rowsOf, selectedText } from "./view/text_selection.ts";

function numberedLines({ log }: Model, given: Rows, shown?: Uint8Array): NumberedLine[] {
  const rows = log.unfolded(given);
  return log.texts(rows).map((text, at) => ({ number: log.numbers[rows.first + at], text }))
    .filter(({ number }, at) => number > 0 && shown?.[log.headOf(rows.first + at)] !== 0);
}

/** The text of those of the rows that are shown. */
export function rowsAsText(model: Model, rows: Rows): string {
  return numberedLines(model, rows, model.filter.shown).map((line) => line.text).join("\n");
}

/** What Ctrl-C copies. Rows between the ends of a selection need not be drawn, so the browser cannot know. */
export function selectionAsText(model: Model): string | undefined {
  const range = selectedText(model.log);
  const rows = range ? rowsOf(range) : getSelection()?.isCollapsed === false ? undefined : model.selection.rows;
  if (rows === undefined || range !== undefined && rows.first === rows.last && range.end.column < Infinity) {
    return undefined;
  }
  const text = rowsAsText(model, rows);
  if (range === undefined || model.meta.table !== undefined) return text;
  const [first, last] = [model.log.record(rows.first), model.log.record(rows.last)];
  // A line that is selected from its first visible character is copied whole, with its stamp.
  const stamp = repeatedStamp(first);
  const start = stamp?.start === 0 && range.start.column <= stamp.end
    ? 0
    : Math.min(range.start.column, first.text.length);
  return text.slice(start, text.length - Math.max(0, last.text.length - range.end.column));
}

/** These lines, and what the notes on them say. */
export function rowsAsMarkdown(model: Model, rows: Rows): string {
  const notes = model.notes.threads.filter((placed) =>
    placed.rows.first <= rows.last && placed.rows.last >= rows.first
  );
  return [
    linesAsMarkdown(numberedLines(model, rows, model.filter.shown)),
    ...notes.map((placed) => threadAsMarkdown(placed, model.log.numbers[placed.row], [])),
  ].join("\n");
}

/** Every note, with its lines. */
export function notesAsMarkdown(model: Model): string {
  const notes = model.notes.threads.map((placed) => {
    const lines = numberedLines(model, placed.rows).sort((a, b) => a.number - b.number);
    return threadAsMarkdown(placed, model.log.numbers[placed.row], lines);
  });
  return [titleAsMarkdown(model.title), ...notes].join("\n");
}

/** False if the browser refuses. */
export async function copyText(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // A page that is served over plain HTTP has only the old way.
    const onCopy = (event: ClipboardEvent): void => {
      event.clipboardData?.setData("text/plain", text);
      event.preventDefault();
    };
    addEventListener("copy", onCopy);
    const isDone = document.execCommand("copy");
    removeEventListener("copy", onCopy);
    return isDone;
  }
}
