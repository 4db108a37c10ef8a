/**
 * The markup of a page's log, shared by the writer, the reader and the page's own script. Works in a browser.
 *
 *     <div id="answer">…</div>                           see answer_slot.ts
 *     <main id="log">
 *       <data value="{…}"></data>                        a meta record
 *       <aside data-row="3" data-note="{…}">…</aside>    a note on a row of the next chunk
 *       <pre><!--rows-->text\ntext\n<!--rows-->text\n</pre>    a chunk; each write adds a comment and its lines
 *       <footer id="end"></footer>                       absent from an unfinished page
 *     </main>
 *
 * No text or value holds a `<`, so each `<` begins a tag. Chunks do not depend on each other.
 */
import type { JsonObject } from "../record.ts";

/** The version of the page format that this release writes, and the highest that it reads. */
export const PAGE_VERSION = 1;

export const LOG_START = '<main id="log">';
export const END_MARK = '<footer id="end">';
export const PAGE_END = `${END_MARK}</footer></main></body></html>\n`;

const ENTITIES: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'", nbsp: "\u00a0" };

/** Text as it stands between tags. */
export function escapeText(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
}

/** Undoes `escapeText`, and what a browser escapes when it saves a page. */
export function unescapeText(html: string): string {
  return html.replace(/&(?:([a-z]+)|#(\d{1,5}));/g, (all, name?: string, code?: string) => {
    if (name === undefined) return String.fromCodePoint(Number(code));
    return Object.hasOwn(ENTITIES, name) ? ENTITIES[name] : all;
  });
}

/** JSON that can neither begin nor end a tag or a comment. */
export function inertJson(value: unknown): string {
  return JSON.stringify(value).replaceAll("<", "\\u003c").replaceAll(">", "\\u003e");
}

function jsonAttribute(value: unknown): string {
  return escapeText(inertJson(value)).replaceAll('"', "&quot;");
}

/** The element for the data of a `meta` record. */
export function metaMarkup(data: unknown): string {
  return `<data value="${jsonAttribute(data)}"></data>`;
}

/** The element for a note on row `row` of the next chunk. Its content is for a reader without scripts. */
export function noteMarkup(note: JsonObject, row: number, lineNumber: number): string {
  const words = [note.type, note.text].filter((part) => typeof part === "string").join(": ");
  const author = typeof note.author === "string" ? ` (${note.author})` : "";
  const content = escapeText(`Note on line ${lineNumber}${author}: ${words}`);
  return `<aside data-row="${row}" data-note="${jsonAttribute(note)}">${content}</aside>`;
}

/** The object that JSON from a page holds; undefined if it is damaged. */
export function parseObject(json: string): JsonObject | undefined {
  try {
    const value = JSON.parse(json);
    return typeof value === "object" && value !== null && !Array.isArray(value) ? value : undefined;
  } catch {
    return undefined;
  }
}
