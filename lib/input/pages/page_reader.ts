/** Turns a page back into records: as it was written, saved, cut off, or rewritten by a browser's "Save page". */
import { UserError } from "../../base/errors/user_error.ts";
import { metaRecord } from "../../record/meta.ts";
import type { Batch, JsonObject } from "../../record/record.ts";
import { renderText, showsAsItIs } from "../../record/terminal/screen_line.ts";
import { PAGE_VERSION, parseObject, unescapeText } from "../../record/page/markup.ts";
import { RowCursor } from "../../record/page/row_cursor.ts";

/** A whole tag, with its name and attributes. */
const TAG = /<(\/?[a-z][a-z0-9]*)?([^">]*(?:"[^"]*"[^">]*)*)>/iy;
/** No writer makes a tag, a comment or a line that is longer. */
const MOST_PENDING = 1 << 27;

function attribute(attributes: string, name: string): string {
  return unescapeText(new RegExp(`\\s${name}="([^"]*)"`).exec(attributes)?.[1] ?? "");
}

/** The refusal of a page from a later release. */
export function checkPageVersion(version: number, name: string): void {
  if (version <= PAGE_VERSION) return;
  throw new UserError(
    `${name} has page format version ${version}, and this release reads up to version ${PAGE_VERSION}`,
    "Upgrade l2h to read it.",
  );
}

class PageParser {
  /** The mark at the end of the page has come. */
  isWhole = false;
  readonly #name: string;
  #pending = "";
  #batch: Batch = [];
  /** The element of the head whose content is being skipped or collected. */
  #rawText: string | undefined;
  #isInLog = false;
  #cursor: RowCursor | undefined;
  #row = 0;
  /** The notes on the rows of the next or the open chunk. */
  readonly #notes = new Map<number, JsonObject[]>();

  constructor(name: string) {
    this.#name = name;
  }

  push(html: string): Batch {
    const all = this.#pending + html;
    let at = 0;
    for (let next = this.#step(all, at); next > at; next = this.#step(all, at)) at = next;
    this.#pending = all.slice(at);
    if (this.#pending.length > MOST_PENDING) throw new UserError(`${this.#name} is a damaged page`);
    return this.#batch.splice(0);
  }

  /** The last line of a page that was cut off in the middle of it. */
  end(): Batch {
    if (this.#cursor !== undefined && this.#pending[0] !== "<") this.#addLines(this.#pending.replace(/&\w*$/, ""));
    return this.#batch;
  }

  /** Reads one thing, and returns where it ends; `at` if it is not whole yet. */
  #step(html: string, at: number): number {
    if (this.#rawText !== undefined) {
      const end = html.indexOf(`</${this.#rawText}>`, at);
      if (end < 0) return at;
      if (this.#rawText === "title") {
        this.#batch.push(metaRecord({ page: { title: unescapeText(html.slice(at, end)) } }));
      }
      this.#rawText = undefined;
      return end + 1;
    }
    if (html[at] !== "<") {
      const tag = html.indexOf("<", at);
      const end = tag >= 0 ? tag : Math.max(at, html.lastIndexOf("\n") + 1);
      if (this.#cursor !== undefined) this.#addLines(html.slice(at, end));
      return end;
    }
    if (html.startsWith("<!--", at)) {
      const end = html.indexOf("-->", at + 4);
      if (end < 0) return at;
      this.#cursor?.open(html.slice(at + 4, end));
      return end + 3;
    }
    TAG.lastIndex = at;
    const [tag = "", name = "", attributes = ""] = TAG.exec(html) ?? [];
    if (this.#isInLog) this.#logTag(name, attributes);
    else this.#headTag(name, attributes);
    return at + tag.length;
  }

  #headTag(name: string, attributes: string): void {
    if (name === "html") checkPageVersion(Number(attribute(attributes, "data-l2h")), this.#name);
    else if (name === "title" || name === "style" || name === "script") this.#rawText = name;
    else if (name === "main") this.#isInLog = true;
  }

  #logTag(name: string, attributes: string): void {
    if (name === "pre") {
      this.#cursor = new RowCursor();
      this.#row = 0;
    } else if (name === "/pre") {
      this.#cursor = undefined;
      this.#notes.clear();
    } else if (name === "footer") {
      this.isWhole = true;
    } else if (name === "data") {
      const data = parseObject(attribute(attributes, "value"));
      if (data !== undefined) this.#batch.push(metaRecord(data));
    } else if (name === "aside") {
      const note = parseObject(attribute(attributes, "data-note"));
      const row = Number(attribute(attributes, "data-row"));
      if (note !== undefined) this.#notes.set(row, [...this.#notes.get(row) ?? [], note]);
    }
  }

  #addLines(html: string): void {
    // Mail or version control may have changed the line ends.
    const lines = unescapeText(html).split(/\r*\n|\r/);
    if (lines.at(-1) === "") lines.pop();
    for (const line of lines) {
      this.#cursor!.next();
      const record = this.#cursor!.record(showsAsItIs(line) ? line : renderText(line));
      if (this.#notes.size > 0) record.notes = this.#notes.get(this.#row);
      this.#row++;
      this.#batch.push(record);
    }
  }
}

/** The records of a page. Its title comes first, as a `meta` record. */
export async function* readPage(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  name: string,
  warn?: (message: string) => void,
): AsyncGenerator<Batch> {
  const parser = new PageParser(name);
  const decoder = new TextDecoder();
  for await (const chunk of chunks) {
    const batch = parser.push(decoder.decode(chunk, { stream: true }));
    if (batch.length > 0) yield batch;
  }
  const rest = parser.end();
  if (rest.length > 0) yield rest;
  if (!parser.isWhole) warn?.(`${name} is unfinished: it was cut off, or is still being written`);
}
