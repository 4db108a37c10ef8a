/** Lines and notes as Markdown, for a bug report. Works in a browser. */
import type { Note, Thread } from "../../record/page/note.ts";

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

function section(heading: string, { kind, text, author }: Note): string {
  const signed = `${heading}${author ? ` (${plain(author)})` : ""}\n`;
  if (kind === "name" || text === undefined) return signed;
  // A comment keeps its own Markdown, but neither HTML nor what would drive a terminal.
  const words = text.replace(/[\0-\x08\x0b-\x1f\x7f-\x9f]/g, "").replace(/\\*<(?=[a-z/!?])/gi, "\\<");
  return `${signed}\n${words.replace(/^/gm, "> ")}\n`;
}

/** A note that begins at line `first`, then any lines that it covers, then its answers. */
export function threadAsMarkdown({ note, answers }: Thread, first: number, lines: readonly NumberedLine[]): string {
  const label = note.kind === "name" ? note.text : note.type;
  return [
    section(`## ${describeLines(first, first + (note.lines ?? 1) - 1)}${label ? `: ${plain(label)}` : ""}`, note),
    ...lines.length > 0 ? [linesAsMarkdown(lines)] : [],
    ...answers.map((answer) => section("### Answer", answer)),
  ].join("\n");
}
