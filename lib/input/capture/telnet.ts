/**
 * The client's side of telnet (RFC 854), as bytes in and bytes out.
 *
 * It asks for options only at the start, answers only a request that would change an option's state, and refuses an
 * option once. So no server can keep it talking.
 */
import { PROMPT_END } from "./link.ts";

const [EOR, SE, NOP, BRK, GA, SB, WILL, WONT, DO, DONT, IAC] = [239, 240, 241, 243, 249, 250, 251, 252, 253, 254, 255];
const [NUL, LF, CR] = [0, 10, 13];
const [BINARY, ECHO, SUPPRESS_GO_AHEAD, END_OF_RECORD, COM_PORT] = [0, 1, 3, 25, 44];
/** More than any subnegotiation that is read. */
const LONGEST_SUBNEGOTIATION = 16;

export const TELNET_NOP: Uint8Array = Uint8Array.of(IAC, NOP);
export const TELNET_BREAK: Uint8Array = Uint8Array.of(IAC, BRK);

/** A command of RFC 2217 as it goes on the wire. */
export function comPortCommand(command: readonly number[]): Uint8Array {
  return Uint8Array.of(IAC, SB, COM_PORT, ...command.flatMap((byte) => byte === IAC ? [IAC, IAC] : [byte]), IAC, SE);
}

/** The options of one end: those that it may use, was asked to, does use, and was denied. */
interface Side {
  readonly allowed: number[];
  readonly asked: Set<number>;
  readonly enabled: Set<number>;
  readonly refused: Set<number>;
  readonly yes: number;
  readonly no: number;
}

function side(allowed: number[], yes: number, no: number): Side {
  return { allowed, asked: new Set(), enabled: new Set(), refused: new Set(), yes, no };
}

export interface Decoded {
  /** The data, and the ends of prompts. */
  readonly pieces: (Uint8Array | typeof PROMPT_END)[];
  readonly reply: Uint8Array;
  /** The server's commands of RFC 2217, each a number and its value. */
  readonly comPort: number[][];
}

export class Telnet {
  readonly #theirs = side([BINARY, ECHO, SUPPRESS_GO_AHEAD, END_OF_RECORD], DO, DONT);
  readonly #ours = side([BINARY, SUPPRESS_GO_AHEAD], WILL, WONT);
  /** A number is the verb that waits for its option. */
  #state: "data" | "command" | "subnegotiation" | "subcommand" | number = "data";
  #followsCr = false;

  #subnegotiation: number[] = [];

  /** Whether a CR goes out as it is. Until then it is followed by a NUL, which a server in binary mode passes on. */
  get sendsBinary(): boolean {
    return this.#ours.enabled.has(BINARY);
  }

  /** Whether the server takes the commands of RFC 2217; undefined until it has answered. */
  get hasComPort(): boolean | undefined {
    return this.#ours.asked.has(COM_PORT) ? undefined : this.#ours.enabled.has(COM_PORT);
  }

  /** What opens a connection to a serial port: binary mode both ways, and RFC 2217. */
  askForComPort(): Uint8Array {
    this.#ours.allowed.push(COM_PORT);
    this.#theirs.allowed.push(COM_PORT);
    const requests = [[this.#ours, BINARY], [this.#theirs, BINARY], [this.#ours, COM_PORT]] as const;
    for (const [side, option] of requests) side.asked.add(option);
    return Uint8Array.from(requests.flatMap(([side, option]) => [IAC, side.yes, option]));
  }

  /** A sequence may be cut anywhere. */
  decode(chunk: Uint8Array): Decoded {
    const pieces: Decoded["pieces"] = [];
    const comPort: number[][] = [];
    const reply: number[] = [];
    const data = new Uint8Array(chunk.length);
    let length = 0;
    const endData = (): void => {
      if (length > 0) pieces.push(data.slice(0, length));
      length = 0;
    };
    for (const byte of chunk) {
      const state = this.#state;
      this.#state = "data";
      if (state === "data" && byte === IAC) {
        this.#state = "command";
      } else if (state === "data" || state === "command" && byte === IAC) {
        const isPadding = byte === NUL && this.#followsCr && !this.#theirs.enabled.has(BINARY);
        if (!isPadding) data[length++] = byte;
        this.#followsCr = byte === CR;
      } else if (typeof state === "number") {
        reply.push(...this.#negotiate(state, byte));
      } else if (state === "subnegotiation" && byte === IAC) {
        this.#state = "subcommand";
      } else if (state === "subcommand" && byte === SE) {
        const [option, ...command] = this.#subnegotiation.splice(0);
        if (option === COM_PORT) comPort.push(command);
      } else if (state === "subnegotiation" || state === "subcommand") {
        this.#state = "subnegotiation";
        if (this.#subnegotiation.length < LONGEST_SUBNEGOTIATION) this.#subnegotiation.push(byte);
      } else if (byte === GA || byte === EOR) {
        endData();
        pieces.push(PROMPT_END);
      } else if (byte >= SB) {
        this.#state = byte === SB ? "subnegotiation" : byte;
      }
    }
    endData();
    return { pieces, reply: Uint8Array.from(reply), comPort };
  }

  /** Data as it goes on the wire. */
  encode(data: Uint8Array): Uint8Array {
    const padsCr = !this.sendsBinary;
    return Uint8Array.from([...data].flatMap((byte, at) => {
      if (byte === IAC) return [IAC, IAC];
      return byte === CR && padsCr && data[at + 1] !== LF ? [CR, NUL] : [byte];
    }));
  }

  #negotiate(verb: number, option: number): number[] {
    const side = verb === WILL || verb === WONT ? this.#theirs : this.#ours;
    if (side.asked.delete(option)) {
      if (verb === WILL || verb === DO) side.enabled.add(option);
      return [];
    }
    if (verb === WONT || verb === DONT) return side.enabled.delete(option) ? [IAC, side.no, option] : [];
    if (side.enabled.has(option) || side.refused.has(option)) return [];
    const isAllowed = side.allowed.includes(option);
    (isAllowed ? side.enabled : side.refused).add(option);
    return [IAC, isAllowed ? side.yes : side.no, option];
  }
}
