/** Real pseudo-terminals: one that stands in for a board, and one that stands in for the user's terminal. */
import { libc } from "../../ffi/libc.ts";
import { POLLIN } from "../../ffi/poll.ts";
import { openPty, type PtyProcess, spawnOnPty } from "../../ffi/pty.ts";
import { getTermios, LOCAL, raw, setTermios, setWindowSize } from "../../ffi/termios.ts";
import { ENV, ROOT, waitFor } from "./shell.ts";

/** The master's side of a pty. Declare it with `await using`. */
class Master {
  /** All that was written to the slave, as UTF-8. */
  output = "";
  /** Hears each piece of it the moment it is read. */
  onOutput?: (text: string) => void;
  protected readonly pty = openPty();
  protected readonly collected = this.#collect();
  /** The slave, like /dev/pts/7. */
  readonly path = this.pty.path;

  async #collect() {
    const buffer = new Uint8Array(1 << 16);
    const decoder = new TextDecoder();
    for (let count; (count = await this.pty.master.read(buffer)) !== null;) {
      const text = decoder.decode(buffer.subarray(0, count), { stream: true });
      this.output += text;
      this.onOutput?.(text);
    }
  }

  /** Gives the slave's reader these bytes. */
  write(data: string | Uint8Array) {
    return this.pty.master.write(typeof data === "string" ? new TextEncoder().encode(data) : data);
  }

  /** Waits until `output` holds or matches `expected`. */
  sees(expected: string | RegExp) {
    return waitFor(
      () => `${expected} in:\n${this.output}`,
      () => typeof expected === "string" ? this.output.includes(expected) : expected.test(this.output),
    );
  }

  get fd() {
    return this.pty.master.fd;
  }

  termios() {
    return getTermios(this.fd);
  }

  /** Waits until a program has turned line editing off, as `l2h-ts` does to a source and to its keyboard. */
  becomesRaw() {
    return waitFor(() => `raw mode, after:\n${this.output}`, () => (this.termios().local & LOCAL.ICANON) === 0);
  }

  /** Hangs up. The kernel drops what the slave's reader has not yet read. */
  async close() {
    await this.pty.master.close();
    await this.pty.slave.close();
    await this.collected;
  }

  [Symbol.asyncDispose]() {
    return this.close();
  }
}

/** A board's console: give `path` to a command, `await becomesRaw()`, then `write`. `output` is what it was sent. */
export class Board extends Master {
  /** With `isRaw`, bytes may be written before any reader has set the pty up. */
  constructor({ isRaw = false } = {}) {
    super();
    if (isRaw) setTermios(this.pty.master.fd, raw(this.termios()));
  }

  /** Waits until the reader has taken all that was written. Only `poll` counts bytes that are still on their way. */
  drained() {
    return waitFor(
      "the pty to be read",
      async () => await libc.poll(new Int32Array([this.pty.slave.fd, POLLIN]), 1n, 0) === 0,
    );
  }
}

export interface TerminalOptions {
  cwd?: string;
  env?: Record<string, string>;
  rows?: number;
  columns?: number;
}

/** A bash script on its controlling terminal, 80 by 24 unless told. `type("\x03")` is a true Ctrl-C. */
export class Terminal extends Master {
  /** Resolves to the exit code, once all output is in. */
  readonly done: Promise<number>;
  readonly #process: PtyProcess;

  constructor(script: string, { cwd = ROOT, env, rows = 24, columns = 80 }: TerminalOptions = {}) {
    super();
    this.resize(columns, rows);
    const argv = ["env", "-C", cwd, "bash", "-c", script];
    this.#process = spawnOnPty(this.pty, argv, { ...Deno.env.toObject(), ...ENV, ...env });
    this.done = this.#process.exited.then(async (code) => {
      await this.pty.slave.close();
      await this.collected;
      return code;
    });
  }

  get pid() {
    return this.#process.pid;
  }

  type(keys: string) {
    return this.write(keys);
  }

  /** The foreground job gets SIGWINCH. */
  resize(columns: number, rows: number) {
    setWindowSize(this.pty.master.fd, { rows, columns });
  }

  /** Signals every process of the script. */
  signal(signal: Parameters<PtyProcess["signal"]>[0]) {
    this.#process.signal(signal);
  }

  override async [Symbol.asyncDispose]() {
    this.signal("SIGKILL");
    await this.close();
    await this.done;
  }
}
