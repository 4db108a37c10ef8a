/** A person's desk: a terminal that xterm.js draws and answers for, and a board at the other end of a pty. */
import xterm from "@xterm/headless";
import { Board, Terminal, type TerminalOptions } from "./pty.ts";
import { Live, tempDir, waitFor } from "./shell.ts";

/** A script on a terminal that behaves as a real one: it answers queries, and its arrow keys follow its modes. */
export class Desk {
  readonly cwd: string;
  readonly terminal: Terminal;
  readonly xterm: xterm.Terminal;
  readonly #pump = setInterval(() => this.#draw(), 2);
  #drawn = 0;

  constructor(script: string, options: TerminalOptions = {}) {
    this.cwd = options.cwd ?? tempDir();
    this.terminal = new Terminal(script, { ...options, cwd: this.cwd });
    this.xterm = new xterm.Terminal({ cols: options.columns ?? 80, rows: options.rows ?? 24, allowProposedApi: true });
    this.xterm.onData((answer) => void this.terminal.type(answer).catch(() => {}));
  }

  #draw() {
    const fresh = this.terminal.output.slice(this.#drawn);
    this.#drawn += fresh.length;
    return new Promise<void>((resolve) => this.xterm.write(fresh, resolve));
  }

  /** The rows that are in view, without the blank ones at the end. */
  get rows() {
    const { active } = this.xterm.buffer;
    const row = (_: unknown, at: number) => active.getLine(active.baseY + at)!.translateToString().trimEnd();
    const rows = Array.from({ length: this.xterm.rows }, row);
    while (rows.at(-1) === "") rows.pop();
    return rows;
  }

  /** The same as one text, with `T` for the time at the start of a row. */
  get text() {
    return this.rows.map((row) => row.replace(/^ {2,4}\d+\.\d{3}(?= |$)/, "T")).join("\n");
  }

  get cursor() {
    return { row: this.xterm.buffer.active.cursorY, column: this.xterm.buffer.active.cursorX };
  }

  /** The cell at the first place that shows `text`. */
  cellOf(text: string) {
    const row = this.rows.findIndex((shown) => shown.includes(text));
    const { active } = this.xterm.buffer;
    return active.getLine(active.baseY + row)!.getCell(this.rows[row].indexOf(text))!;
  }

  shows(expected: string | RegExp) {
    return waitFor(
      () => `${expected} on:\n${this.rows.join("\n")}\n${JSON.stringify(this.terminal.output.slice(-600))}`,
      () => typeof expected === "string" ? this.text.includes(expected) : expected.test(this.text),
    );
  }

  type(keys: string) {
    return this.terminal.type(keys);
  }

  pressDown() {
    return this.type(this.xterm.modes.applicationCursorKeysMode ? "\x1bOB" : "\x1b[B");
  }

  read(file: string) {
    return Deno.readTextFileSync(`${this.cwd}/${file}`);
  }

  /** Ends a console with its key, and gives the exit code. */
  async quit() {
    await this.type("\x14q");
    const code = await this.terminal.done;
    await this.#draw();
    return code;
  }

  async [Symbol.asyncDispose]() {
    clearInterval(this.#pump);
    await this.terminal[Symbol.asyncDispose]();
    await this.#draw();
    this.xterm.dispose();
  }
}

/** Runs a console whose board, at `$PTY`, is played by the test. Declare it with `await using`. */
export async function deskWithBoard(script: string, options: TerminalOptions = {}) {
  const board = new Board();
  const desk = new Desk(script, { ...options, env: { ...options.env, PTY: board.path } });
  await desk.shows("lists the keys");
  return {
    board,
    desk,
    async [Symbol.asyncDispose]() {
      await desk[Symbol.asyncDispose]();
      await board.close();
    },
  };
}

/** Runs a console whose board, at `./board`, has a real shell, with the prompt `box# `. Needs socat. */
export async function deskWithShell(script: string, term: string, options: TerminalOptions = {}) {
  const cwd = tempDir();
  const shell = `env TERM=${term} 'PS1=box# ' HOME=. LC_ALL=C INPUTRC=/dev/null bash --norc -i`;
  Deno.writeTextFileSync(`${cwd}/login`, `stty rows 24 columns 80; exec ${shell}`);
  const socat = new Live("exec socat pty,rawer,link=board 'exec:sh login,pty,setsid,ctty,stderr,sane'", { cwd });
  const desk = new Desk(`until [ -e board ]; do sleep 0.01; done; ${script}`, { ...options, cwd });
  await desk.shows(/lists the keys/);
  await desk.shows("box#");
  return Object.assign(desk, {
    async [Symbol.asyncDispose]() {
      await Desk.prototype[Symbol.asyncDispose].call(desk);
      await socat[Symbol.asyncDispose]();
    },
  });
}
