/** The terminal on standard input, read key by key for as long as this job is in the foreground. */
import { Descriptor } from "./descriptor.ts";
import type { Keyboard } from "./host.ts";
import { libc, O_RDONLY } from "./libc.ts";
import { everyKey, getTermios, keyByKey, mayUseTerminal, setTermios, type Termios } from "./termios.ts";

const STDIN = 0;
const SIGTTIN = 21;
const SIG_IGN = 1n;
/** A shell sends no signal when it brings a running job to the foreground. */
const FOREGROUND_POLL_MS = 500;

/** Opened anew, because making standard input non-blocking would do the same to every program that shares it. */
function openTerminal(): Descriptor | undefined {
  // After su, the device belongs to someone else, and only its alias opens.
  for (const path of ["/proc/self/fd/0", "/dev/tty"]) {
    try {
      return Descriptor.open(path, O_RDONLY);
    } catch {
      continue;
    }
  }
}

export class TerminalKeyboard implements Keyboard {
  readonly #mode: (termios: Termios) => Termios;
  readonly #terminal = openTerminal();
  #saved: Termios | undefined;
  #isReleased = false;

  constructor(takesEveryKey: boolean) {
    this.#mode = takesEveryKey ? everyKey : keyByKey;
    // A read in the background then fails, where it would have stopped the capture.
    libc.signal(SIGTTIN, SIG_IGN);
    // The shell puts its own settings back when a job is suspended.
    Deno.addSignalListener("SIGCONT", () => this.#take());
    this.#take();
  }

  get isTaken(): boolean {
    return this.#saved !== undefined;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array> {
    const buffer = new Uint8Array(1024);
    while (this.#terminal !== undefined && !this.#isReleased) {
      const count = this.#take() ? await this.#terminal.read(buffer) : null;
      if (count !== null) yield buffer.slice(0, count);
      else await new Promise((resolve) => setTimeout(resolve, FOREGROUND_POLL_MS));
    }
  }

  release(): void {
    this.#isReleased = true;
    this.#terminal?.close();
    if (this.#saved !== undefined) this.#change(() => this.#saved!);
    this.#saved = undefined;
  }

  #take(): boolean {
    if (this.#terminal === undefined || this.#isReleased) return false;
    return this.#change(() => this.#mode(this.#saved ??= getTermios(STDIN)));
  }

  /** False in the background, and once the terminal has hung up. */
  #change(settings: () => Termios): boolean {
    if (!mayUseTerminal(STDIN)) return false;
    try {
      setTermios(STDIN, settings());
      return true;
    } catch {
      return false;
    }
  }
}
