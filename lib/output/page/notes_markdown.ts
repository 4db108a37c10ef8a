/** Lines and notes as Markdown, for a bug report. Works in a browser. */
import type { Note } from "../../record/page/note.ts";

/** A line with its number in the page. */
export interface NumberedLine {
  readonly number: number;
  readonly text: string;
}

/** Words that must not turn into markup or HTML. */
function plain(text: string): string {
  return text.replace(/[\\`*[\]<&]|(?<!\w)_|_(?!\w)/g, "\\$&").replace(/\s+/g, " ");
}

/** `Line 7` or `Lines 7-9`. */
export function describeLines(first: number, last: number): string {
  return first === last ? `Line ${first}` : `Lines ${first}-${last}`;
}

/** The heading of a report. */
export function titleAsMarkdown(title: string): string {
  return `# ${plain(title)}\n`;
}

/** A code block whose fence no line can close. */
export function linesAsMarkdown(lines: readonly NumberedLine[]): string {
  const width = String(lines.reduce((most, line) => Math.max(most, line.number), 0)).length;
  const body = lines.map((line) => `${String(line.number).padStart(width)}  ${line.text}\n`).join("");
  const fence = (body.match(/`{3,}/g) ?? []).reduce((most, run) => run.length < most.length ? most : `${run}\``, "```");
  return `${fence}text\n${body}${fence}\n`;
}

/** What a note says, under a heading, without its lines. */
export function noteWordsAsMarkdown(note: Note, first: number): string {
  const label = note.kind === "name" ? note.text : note.type;
  const heading = describeLines(first, first + (note.lines ?? 1) - 1) + (label ? `: ${plain(label)}` : "") +
    (note.author ? ` (${plain(note.author)})` : "");
  if (note.kind === "name" || note.text === undefined) return `## ${heading}\n`;
  // A comment keeps its own Markdown, but neither HTML nor what would drive a terminal.
  const words = note.text.replace(/[\0-\x08\x0b-\x1f\x7f-\x9f]/g, "").replace(/\\*<(?=[a-z/!?])/gi, "\\<");
  return `## ${heading}\n\n${words.replace(/^/gm, "> ")}\n`;
}

/** A note, then the lines that it covers. */
export function noteAsMarkdown(note: Note, lines: readonly NumberedLine[]): string {
  return `${noteWordsAsMarkdown(note, lines[0].number)}\n${linesAsMarkdown(lines)}`;
}
