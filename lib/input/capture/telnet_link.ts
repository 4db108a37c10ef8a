import { type Link, pause, type PROMPT_END } from "./link.ts";
import { Telnet, TELNET_BREAK, TELNET_NOP } from "./telnet.ts";

/** A connection that carries plain bytes. */
export interface Wire {
  read(): Promise<Uint8Array | null>;
  write(bytes: Uint8Array): Promise<void>;
  close(): Promise<void>;
}

/** How long the first write waits for a server that says nothing, not even how it wants a CR. */
const NEGOTIATION_MS = 500;

/** A telnet connection as a source. */
export class TelnetLink implements Link {
  readonly canWait = false;
  readonly telnet: Telnet = new Telnet();
  /** Told the server's commands of RFC 2217 after each read, also if it had none. */
  onComPort: (commands: readonly number[][]) => void = () => {};
  readonly #wire: Wire;
  readonly #keepAlive: ReturnType<typeof setInterval> | undefined;
  readonly #negotiated = Promise.withResolvers<void>();
  readonly #pieces: (Uint8Array | typeof PROMPT_END)[] = [];
  #receiving: Promise<boolean> | undefined;

  constructor(wire: Wire, keepAliveMs: number) {
    this.#wire = wire;
    this.#keepAlive = keepAliveMs > 0 ? setInterval(() => this.say(TELNET_NOP), keepAliveMs) : undefined;
    pause(NEGOTIATION_MS).then(this.#negotiated.resolve);
  }

  /** Sends a command. If that fails the connection is gone, and the next read says so. */
  say(command: Uint8Array): void {
    this.#wire.write(command).catch(() => {});
  }

  /** Takes in what the server sends next, and keeps its data for `read`. False at the end. */
  receive(): Promise<boolean> {
    return this.#receiving ??= this.#wire.read().then((chunk) => {
      if (chunk === null) return false;
      this.#receiving = undefined;
      const { pieces, reply, comPort } = this.telnet.decode(chunk);
      if (reply.length > 0) this.say(reply);
      for (const piece of pieces) this.#pieces.push(piece);
      if (this.telnet.sendsBinary || pieces.length > 0) this.#negotiated.resolve();
      this.onComPort(comPort);
      return true;
    });
  }

  readonly read = async (): Promise<Uint8Array | typeof PROMPT_END | null> => {
    while (this.#pieces.length === 0) if (!await this.receive()) return null;
    return this.#pieces.shift()!;
  };

  readonly write = async (bytes: Uint8Array): Promise<void> => {
    await this.#negotiated.promise;
    await this.#wire.write(this.telnet.encode(bytes));
  };

  readonly sendBreak = (): Promise<void> => this.#wire.write(TELNET_BREAK);

  readonly close = (): Promise<void> => {
    clearInterval(this.#keepAlive);
    return this.#wire.close();
  };
}
