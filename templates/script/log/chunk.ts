import { escapeText } from "../../../lib/record/page/markup.ts";
import { RowCursor } from "../../../lib/record/page/row_cursor.ts";
import type { LogRecord } from "../../../lib/record/record.ts";

/** The lines of one write, each with its line end, and the comment before them. */
interface Piece {
  readonly code: string;
  text: string;
  count: number;
}

/** What a later line may correct of a row. */
export type Standing = Pick<LogRecord, "stage" | "boot" | "class">;

function countLines(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  return count;
}

function readPieces(source: HTMLElement): Piece[] {
  const pieces: Piece[] = [];
  for (let node = source.firstChild; node !== null; node = node.nextSibling) {
    if (node instanceof Comment) pieces.push({ code: node.data, text: "", count: 0 });
    // The parser cuts long text into several nodes.
    else if (pieces.length > 0) pieces[pieces.length - 1].text += node.textContent;
  }
  for (const piece of pieces) {
    if (!piece.text.endsWith("\n")) {
      // The file was cut off here, perhaps within an entity, a tag or a character.
      piece.text = piece.text.replace(/(?:&[a-z]*|<\/?|\ufffd)$/, "").replace(/[^\n]$/, "$&\n");
    }
    piece.count = countLines(piece.text);
  }
  return pieces.filter((piece) => piece.count > 0);
}

/** One `<pre>` of the log. Its content only ever grows, so any way of saving the page keeps it. */
export class Chunk {
  readonly source: HTMLElement;
  /** Its place among the chunks. */
  readonly index: number;
  /** Its rows, counted from 0 through the whole log, are those from `start` to before `end`. */
  readonly start: number;
  end = 0;
  /** By row, where it differs from what was written. */
  corrections: Map<number, Standing> | undefined;
  #pieces: readonly Piece[] = [];

  constructor(source: HTMLElement, index: number, start: number) {
    this.source = source;
    this.index = index;
    this.start = start;
    this.read();
  }

  /** Takes in what the element holds now. */
  read(): void {
    this.#pieces = readPieces(this.source);
    this.end = this.#pieces.reduce((end, piece) => end + piece.count, this.start);
  }

  /** All lines, each with its line end. */
  text(): string {
    return this.#pieces.length === 1 ? this.#pieces[0].text : this.#pieces.map((piece) => piece.text).join("");
  }

  lines(): string[] {
    return this.text().split("\n").slice(0, -1);
  }

  /** Visits each row. */
  scan(visit: (cursor: RowCursor, row: number) => void): void {
    const cursor = new RowCursor();
    let row = this.start;
    for (const { code, count } of this.#pieces) {
      cursor.open(code);
      for (const end = row + count; row < end; row++) {
        cursor.next();
        visit(cursor, row);
      }
    }
  }

  records(): LogRecord[] {
    const lines = this.lines();
    const records: LogRecord[] = [];
    this.scan((cursor, row) => records.push(cursor.record(lines[row - this.start])));
    for (const [row, standing] of this.corrections ?? []) Object.assign(records[row - this.start], standing);
    return records;
  }

  /** The chunk as the writer wrote it. A browser's own serialiser would escape more, and the file would grow. */
  markup(): string {
    return `<pre>${this.#pieces.map(({ code, text }) => `<!--${code}-->${escapeText(text)}`).join("")}</pre>`;
  }
}
