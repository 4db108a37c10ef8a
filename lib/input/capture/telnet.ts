/**
 * The client's side of telnet (RFC 854), as bytes in and bytes out.
 *
 * It never asks for an option, answers only a request that would change an option's state, and refuses an option
 * once. So no server can keep it talking.
 */
import { PROMPT_END } from "./link.ts";

const [EOR, SE, NOP, BRK, GA, SB, WILL, WONT, DO, DONT, IAC] = [239, 240, 241, 243, 249, 250, 251, 252, 253, 254, 255];
const [NUL, LF, CR] = [0, 10, 13];
const [BINARY, ECHO, SUPPRESS_GO_AHEAD, END_OF_RECORD] = [0, 1, 3, 25];

export const TELNET_NOP: Uint8Array = Uint8Array.of(IAC, NOP);
export const TELNET_BREAK: Uint8Array = Uint8Array.of(IAC, BRK);

/** The options of one end: those that it may use, those that it does, and those that it was denied. */
interface Side {
  readonly allowed: readonly number[];
  readonly enabled: Set<number>;
  readonly refused: Set<number>;
  readonly yes: number;
  readonly no: number;
}

export class Telnet {
  readonly #theirs: Side = {
    allowed: [BINARY, ECHO, SUPPRESS_GO_AHEAD, END_OF_RECORD],
    enabled: new Set(),
    refused: new Set(),
    yes: DO,
    no: DONT,
  };
  readonly #ours: Side = {
    allowed: [BINARY, SUPPRESS_GO_AHEAD],
    enabled: new Set(),
    refused: new Set(),
    yes: WILL,
    no: WONT,
  };
  /** A number is the verb that waits for its option. */
  #state: "data" | "command" | "subnegotiation" | "subcommand" | number = "data";
  #followsCr = false;

  /** The data and the ends of prompts in `chunk`, and what to answer. A sequence may be cut anywhere. */
  decode(chunk: Uint8Array): { pieces: (Uint8Array | typeof PROMPT_END)[]; reply: Uint8Array } {
    const pieces: (Uint8Array | typeof PROMPT_END)[] = [];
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
      } else if (state === "subnegotiation") {
        this.#state = byte === IAC ? "subcommand" : state;
      } else if (state === "subcommand") {
        if (byte !== SE) this.#state = "subnegotiation";
      } else if (byte === GA || byte === EOR) {
        endData();
        pieces.push(PROMPT_END);
      } else if (byte >= SB) {
        this.#state = byte === SB ? "subnegotiation" : byte;
      }
    }
    endData();
    return { pieces, reply: Uint8Array.from(reply) };
  }

  /** Data as it goes on the wire. */
  encode(data: Uint8Array): Uint8Array {
    const padsCr = !this.#ours.enabled.has(BINARY);
    return Uint8Array.from([...data].flatMap((byte, at) => {
      if (byte === IAC) return [IAC, IAC];
      return byte === CR && padsCr && data[at + 1] !== LF ? [CR, NUL] : [byte];
    }));
  }

  #negotiate(verb: number, option: number): number[] {
    const side = verb === WILL || verb === WONT ? this.#theirs : this.#ours;
    if (verb === WONT || verb === DONT) return side.enabled.delete(option) ? [IAC, side.no, option] : [];
    if (side.enabled.has(option) || side.refused.has(option)) return [];
    const isAllowed = side.allowed.includes(option);
    (isAllowed ? side.enabled : side.refused).add(option);
    return [IAC, isAllowed ? side.yes : side.no, option];
  }
}
