import type { Batch, LogRecord } from "../../record/record.ts";
import { PartialSettler } from "../../record/settle_partials.ts";
import type { Drawing } from "./drawing.ts";
import type { Painter } from "./painter.ts";
import { eraseRows, type Piece, piecesFrom, plainText, rowCount } from "./pieces.ts";

/** The size of a terminal. */
export interface ScreenSize {
  readonly columns: number;
  readonly rows: number;
}

/**
 * Painted lines, with the unfinished ones drawn below them and drawn over as they grow.
 *
 * A pipe has no screen to go back on, and its reader may want nothing but colour. So there an unfinished line is
 * continued where it stopped, and erased only if its text has changed or another line must come first.
 */
export class LiveView {
  readonly #painter: Painter;
  readonly #screen: (() => ScreenSize) | undefined;
  readonly #settler = new PartialSettler({ isLive: true });
  /** The unfinished lines that are on show. The cursor is at the end of the last. */
  #drawn: { readonly record: LogRecord; readonly text: string }[] = [];

  /** `screen` gives the terminal's size now. Leave it out for a pipe. */
  constructor(painter: Painter, screen?: () => ScreenSize) {
    this.#painter = painter;
    this.#screen = screen;
  }

  /** Whether there are unfinished lines, which `drawPartials` would show. */
  get hasPartials(): boolean {
    return this.#settler.open.length > 0;
  }

  /** The output for the finished lines of `batch`. */
  push(batch: Batch): Drawing {
    return this.#finish(this.#settler.push(batch));
  }

  /** The output that ends the view. A partial that nothing replaced counts as its line. */
  end(): Drawing {
    return this.#finish(this.#settler.end());
  }

  /** The output that brings the unfinished lines up to date. */
  drawPartials(): string {
    const open = this.#screen === undefined ? this.#settler.open.slice(-1) : this.#settler.open;
    if (open.length === this.#drawn.length && open.every((record, at) => record === this.#drawn[at].record)) return "";
    const lines = open.map((record) => this.#fit(this.#painter.pieces(record), open.length));
    const output = lines.length === 1
      ? this.#replace(lines[0])
      : this.erase() + lines.map((pieces) => this.#painter.text(pieces)).join("\n");
    this.#drawn = open.map((record, at) => ({ record, text: plainText(lines[at]) }));
    return output;
  }

  /** The output that takes the unfinished lines off the screen. */
  erase(): string {
    const drawn = this.#drawn.splice(0);
    if (drawn.length === 0) return "";
    if (this.#screen === undefined) return eraseRows(1);
    const { columns } = this.#screen();
    return eraseRows(drawn.reduce((sum, { text }) => sum + rowCount(text, columns), 0));
  }

  #finish(lines: Batch): Drawing {
    if (this.#drawn.length === 0 || lines.length === 0) return this.#painter.draw(lines);
    const [first] = lines;
    const continues = first.kind === undefined && first.n === this.#drawn[0].record.n;
    const head = continues
      ? [this.#replace(this.#painter.pieces(first)), ...this.#painter.frameRows(first), ""].join("\n")
      : this.erase();
    this.#drawn = [];
    return this.#painter.draw(continues ? lines.slice(1) : lines, head);
  }

  /** The output that turns what is on show into `pieces`. */
  #replace(pieces: readonly Piece[]): string {
    const shown = this.#drawn[0]?.text ?? "";
    if (this.#screen === undefined && plainText(pieces).startsWith(shown)) {
      return this.#painter.text(piecesFrom(pieces, shown.length));
    }
    return this.erase() + this.#painter.text(pieces);
  }

  /** What scrolls off the screen cannot be erased, so an endless line shows only its end. */
  #fit(pieces: Piece[], lineCount: number): Piece[] {
    if (this.#screen === undefined) return pieces;
    const { columns, rows } = this.#screen();
    const room = Math.max(1, Math.floor((rows - 1) / lineCount));
    const text = plainText(pieces);
    let from = Math.max(0, text.length - room * columns);
    while (rowCount(text.slice(from), columns) > room) from += Math.ceil(columns / 8);
    return piecesFrom(pieces, /[\udc00-\udfff]/.test(text[from] ?? "") ? from + 1 : from);
  }
}
