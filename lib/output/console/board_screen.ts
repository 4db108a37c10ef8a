/**
 * The user's terminal, as the screen of a board. It is in one of two states.
 *
 * While the board prints lines, the open one shows at once behind its time, and is painted over when it ends. While a
 * program draws, its output passes as it is. In both, a board cannot reach the title or the clipboard, or make the
 * terminal type anything but the place of the cursor.
 */
import { applySgr, PLAIN, sgrParameters, type Style } from "../../record/terminal/style.ts";
import type { ScreenSize } from "../terminal/live_view.ts";
import { type Gutter, OpenLine } from "./open_line.ts";
import { ProgramWatch } from "./program_watch.ts";
import { TerminalModes } from "./terminal_modes.ts";
import { isText } from "./token_reader.ts";

const COLOUR = /^\x1b\[([\d;:]*)m$/;
const WITHIN_ROW = /^(?:[\b\t\r]|\x1b\[(?:\d*[@CDGPX`a]|[012]?K|0?J))$/;
/** Moves, scrolling, erasing, and the repeat of a character. Erasing the scrollback is not among them. */
const ACROSS_ROWS = /^\x1b(?:[78DEM]|\[(?:[\d;]*[ABEFHILMSTZbdef]|[12]J|[su]))$/;
const ERASES_ROW = /^\x1b\[[02]?K$/;
const [BELL, ASK_CURSOR, FULL_RESET, CLEAR] = ["\x07", "\x1b[6n", "\x1bc", ["\x1b[H", "\x1b[2J"]];
/** `resize` first asks what the terminal is. It is told of a plain VT100, and the terminal is not asked. */
const [ASK_KIND, KIND] = [/^\x1b\[0?c$/, "\x1b[?1;2c"];
/** How many of our own rows wait for a program to end. */
const MOST_WAITING_ROWS = 1000;

export interface BoardScreenOptions {
  readonly size: () => ScreenSize;
  /** For a line whose text begins at this time. */
  readonly gutter: (at: number) => Gutter;
  /** Sends the board an answer. Absent if nobody reads the keyboard: the terminal's own would then go to the shell. */
  readonly answer?: (text: string) => void;
}

/** A finished line. */
export interface PaintedLine {
  /** What its records show, without colours. */
  readonly text: string;
  readonly rows: readonly string[];
}

export class BoardScreen {
  readonly #options: BoardScreenOptions;
  readonly #modes = new TerminalModes();
  #state: OpenLine | ProgramWatch;
  #style: Style = PLAIN;
  /** Whether the open line is only the end of what its record will hold. */
  #isPartOfRecord = false;
  /** A board that has never sent a CR means one with each LF. */
  #usesCr = false;
  #followsCr = false;
  #textAt = 0;
  #waiting: string[] = [];
  #output = "";

  constructor(options: BoardScreenOptions) {
    this.#options = options;
    this.#state = new OpenLine("", options.size);
  }

  /** What to write to the terminal now. */
  flush(): string {
    const output = this.#output + (this.#state instanceof OpenLine ? this.#state.flush() : "");
    this.#output = "";
    return output;
  }

  /** Takes what the board sent, but for its line ends. */
  write(tokens: readonly string[], at: number): void {
    for (const token of tokens) {
      this.#take(token, at);
      this.#followsCr = token === "\r";
      this.#usesCr ||= this.#followsCr;
    }
  }

  /** Takes a line end of the board. With `isLineFeed` it was an LF, which for a program may only mean "down". */
  endLine(line: PaintedLine, isLineFeed: boolean, at: number): void {
    const state = this.#state;
    if (state instanceof OpenLine) {
      const isPainted = !this.#isPartOfRecord || state.text === line.text;
      this.#output += isPainted ? state.erase() + rowsText(line.rows) : `${state.flush()}\x1b[0m\n`;
      this.#beginLine(false);
    } else {
      const returns = !isLineFeed || !this.#usesCr || this.#followsCr;
      // The user's terminal adds a CR to each LF.
      this.#output += returns ? "\n" : "\x1bD";
      if (state.feedsLine(returns, at)) this.#resumeLines(false);
    }
    this.#followsCr = false;
  }

  /** Shows rows that are not the board's, above its open line. While a program draws, they wait. */
  insert(rows: readonly string[]): void {
    if (this.#state instanceof OpenLine) this.#output += this.#state.erase() + rowsText(rows);
    else this.#waiting = [...this.#waiting, ...rows].slice(-MOST_WAITING_ROWS);
  }

  /** Makes room for something that cannot wait: afterwards the cursor is at the start of a blank row, until `flush`. */
  makeRoom(): string {
    const state = this.#state;
    if (state instanceof ProgramWatch) {
      if (!state.isAtFreshRow) this.#output += `${state.rowsAbove > 0 ? `\x1b[${state.rowsAbove}B` : ""}\x1b[0m\n`;
      this.#resumeLines(true);
    }
    const output = this.#output + (this.#state as OpenLine).erase();
    this.#output = "";
    return output;
  }

  /** Draws the open line behind a gutter that has changed. */
  renewGutter(): void {
    if (!(this.#state instanceof OpenLine)) return;
    this.#output += this.#state.erase();
    this.#state.setGutter(() => this.#options.gutter(this.#textAt));
  }

  /** Puts the terminal's modes back, for the board's program is gone or no longer shown. */
  restore(): void {
    const wasAlternate = this.#modes.isAlternate;
    this.#style = PLAIN;
    if (wasAlternate) this.#output += this.#modes.restore();
    if (wasAlternate) this.#resumeLines(true);
    const room = this.makeRoom();
    this.#output = room + this.#modes.restore();
  }

  clear(): void {
    this.restore();
    this.#output += CLEAR.join("");
  }

  /** Leaves the open line as it stands, and begins a row. */
  leaveLine(): void {
    this.restore();
    const line = this.#state as OpenLine;
    if (line.hasText) this.#output += `${line.flush()}\x1b[0m\n`;
    this.#beginLine(line.hasText || this.#isPartOfRecord);
  }

  #take(token: string, at: number): void {
    if (isText(token) || WITHIN_ROW.test(token)) return this.#draw(token, at);
    const colour = COLOUR.exec(token)?.[1];
    if (colour !== undefined) {
      this.#draw(token, at);
      this.#style = applySgr(this.#style, colour);
    } else if (ACROSS_ROWS.test(token)) {
      this.#pass(token, at);
    } else if (token === FULL_RESET) {
      this.restore();
      this.write(["\x1b[0m", ...CLEAR], at);
    } else if (token === BELL) {
      this.#output += token;
    } else if (token === ASK_CURSOR) {
      if (this.#options.answer) this.#output += this.#state instanceof OpenLine ? this.#state.ask(token) : token;
    } else if (ASK_KIND.test(token)) {
      this.#options.answer?.(KIND);
    } else this.#setMode(token, at);
  }

  #draw(token: string, at: number): void {
    const state = this.#state;
    const gutter = (): Gutter => this.#options.gutter(this.#textAt = at);
    if (state instanceof OpenLine && state.add(token, gutter)) return;
    this.#pass(token, at);
    // This is how systemd takes back the line before.
    if (state instanceof ProgramWatch && state.isAtFreshRow && ERASES_ROW.test(token)) this.#resumeLines(true);
  }

  #setMode(token: string, at: number): void {
    const [modes, wasAlternate] = [this.#modes, this.#modes.isAlternate];
    const sequence = modes.take(token);
    if (!sequence) return;
    if (modes.isAlternate || modes.drawsBoxes || sequence.endsWith("r")) return this.#pass(sequence, at);
    this.#output += sequence;
    if (wasAlternate) this.#resumeLines(true);
  }

  /** Lets a program draw. */
  #pass(token: string, at: number): void {
    if (this.#state instanceof OpenLine) {
      const line = this.#state;
      this.#state = new ProgramWatch(this.#modes, this.#options.size, line.column, line.hasText);
      this.#output += line.withoutGutter();
    }
    this.#output += token;
    this.#state.take(token, at);
  }

  #resumeLines(isPartOfRecord: boolean): void {
    this.#output += `\x1b[0m${rowsText(this.#waiting.splice(0))}`;
    this.#beginLine(isPartOfRecord);
  }

  #beginLine(isPartOfRecord: boolean): void {
    this.#isPartOfRecord = isPartOfRecord;
    this.#state = new OpenLine(this.#style === PLAIN ? "" : `\x1b[${sgrParameters(this.#style)}m`, this.#options.size);
  }
}

function rowsText(rows: readonly string[]): string {
  return rows.map((row) => `${row}\n`).join("");
}
