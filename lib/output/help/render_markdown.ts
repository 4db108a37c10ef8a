/** Sets the Markdown that the manual uses for a terminal: headings, paragraphs, lists, tables and code. */
import type { Look } from "./look.ts";
import { shownLength, termList, wrap } from "../../base/text/wrap.ts";

const INLINE = /``(.+?)``|`([^`]+)`|\*\*(.+?)\*\*|(!?)\[([^\]]*)\]\(([^)]*)\)|\\([|*_<>[\]])/gs;
const BLOCK =
  /^( *)```.*\n([^]*?)^ *```|^#+ +(.+)|((?:^\|.*\n?)+)|^( *(?:[-*]|\d+\.) )?(.+(?:\n(?! *(?:```|[-*] |\d+\. )|[|#]).+)*)/gm;

function link(label: string, target: string, look: Look): string {
  const [, page, section] = /^([\w-]+)\.md(?:#(.+))?$/.exec(target) ?? [];
  if (page === undefined) return /^https?:/.test(target) ? `${label} (${target})` : label;
  const command = look.code(`l2h help ${page}${section === undefined ? "" : ` ${section}`}`);
  return label.includes(`${page}.md`) ? command : `${label} (${command})`;
}

/** Text without its inline marks. A link to another page becomes the command that shows it. */
function inlineText(markdown: string, look: Look): string {
  return markdown.replace(INLINE, (_all, quotedCode, code, strong, image, label, target, escaped) => {
    if (strong !== undefined) return look.heading(inlineText(strong, look));
    if (target !== undefined) return image ? "" : link(inlineText(label, look), target, look);
    return escaped ?? look.code((quotedCode?.trim() ?? code).replaceAll("\\|", "|"));
  });
}

/** In columns where that fits; else a list, in which further cells are named by their header. */
function table(markdown: string, look: Look): string {
  const [header, , ...body] = markdown.trim().split("\n")
    .map((row) => row.split(/(?<!\\)\|/).slice(1, -1).map((cell) => inlineText(cell.trim(), look)));
  const rows = header.some((cell) => cell !== "") ? [header.map(look.heading), ...body] : body;
  const widths = header.map((_, at) => Math.max(...rows.map((row) => shownLength(row[at] ?? ""))));
  if (widths.reduce((sum, width) => sum + width + 2, 0) <= look.width) {
    const padded = (cell: string, at: number): string => `  ${cell}${" ".repeat(widths[at] - shownLength(cell))}`;
    return rows.map((row) => row.slice(0, widths.length).map(padded).join("").trimEnd()).join("\n");
  }
  const meaning = (cells: readonly string[]): string =>
    cells.length === 1
      ? cells[0]
      : cells.flatMap((cell, at) => cell === "" ? [] : [header[at + 1] ? `${header[at + 1]}: ${cell}` : cell])
        .join("; ");
  return termList(body.map(([term, ...cells]) => [term, meaning(cells)]), look.width);
}

/** A page or section as text. Code is never wrapped, so that it can be copied. */
export function renderMarkdown(markdown: string, look: Look): string {
  let text = "";
  let wasItem = false;
  for (const [, , code, heading, rows, bullet, prose] of markdown.matchAll(BLOCK)) {
    const block = code !== undefined
      ? code.trimEnd().split("\n").map((line) => line && `    ${look.code(line)}`).join("\n")
      : heading !== undefined
      ? wrap(look.heading(heading.replaceAll("`", "")), look.width)
      : rows !== undefined
      ? table(rows, look)
      : wrap(inlineText(prose, look), look.width, bullet && `  ${bullet}`);
    if (block === "") continue;
    text += `${text === "" || wasItem && bullet !== undefined ? "" : "\n"}${block}\n`;
    wasItem = bullet !== undefined;
  }
  return text;
}
