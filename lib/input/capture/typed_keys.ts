/** What the keys mean during a capture. */
import { UserError } from "../../base/errors/user_error.ts";

/** The keys that follow the escape key, in the order in which they are listed. */
const COMMANDS = {
  q: ["quit", "quit"],
  m: ["marker", "drop a marker"],
  t: ["times", "times on or off"],
  e: ["echo", "local echo on or off"],
  h: ["hex", "hex on or off"],
  l: ["clear", "clear the screen"],
  n: ["next", "type to the next source"],
  b: ["break", "send a break"],
  r: ["reset", "reset the board"],
  d: ["dtr", "DTR on or off"],
  g: ["rts", "RTS on or off"],
  L: ["lines", "show the lines' state"],
  B: ["baud", "change the baud rate"],
  s: ["send file", "send a file"],
  x: ["send hex", "send bytes in hex"],
  c: ["cancel", "cancel the sending"],
  p: ["lend", "release the port, or take it back"],
  "!": ["run", "run a command with the port lent"],
  R: ["transfer", "run a command on the line, like sx"],
} as const;

export type KeyCommand = typeof COMMANDS[keyof typeof COMMANDS][0] | "help";

/** What Return and Backspace may send. */
export const KEY_CODES = { cr: [0x0d], lf: [0x0a], crlf: [0x0d, 0x0a], del: [0x7f], bs: [0x08] } as const;

/** How the keys of a two-way console are set up. */
export interface KeyOptions {
  readonly escape: number;
  readonly returnKey: readonly number[];
  /** Absent to send what the terminal does. */
  readonly backspace?: readonly number[];
  readonly echoes: boolean;
  /** The command that the key for lending offers at first. */
  readonly borrower?: string;
}

const [BS, CR, ESC, DEL] = [0x08, 0x0d, 0x1b, 0x7f];
const HELP_COLUMN = 38;

/** The byte for a key named like `ctrl-t` or `^]`. */
export function parseEscapeKey(name: string): number {
  const key = /^(?:ctrl[-+]|c-|\^)?([a-z\\\]^_])$/i.exec(name)?.[1];
  if (key === undefined) {
    throw new UserError(`--escape cannot be "${name}"`, "Name a control key, like ctrl-a or ctrl-].");
  }
  return key.charCodeAt(0) & 0x1f;
}

/** Like `Ctrl-T`. */
export function keyName(escape: number): string {
  return `Ctrl-${String.fromCharCode(0x40 + escape)}`;
}

/** The list of the keys, in two columns. */
export function keyList(escape: number): string[] {
  const name = keyName(escape);
  const entries = [...Object.entries(COMMANDS).map(([key, [, help]]) => `${key}  ${help}`), `${name}  send ${name}`];
  const half = Math.ceil(entries.length / 2);
  const rows = entries.slice(0, half).map((entry, row) => `  ${entry.padEnd(HELP_COLUMN)}${entries[half + row] ?? ""}`);
  return [`${name} then:`, ...rows];
}

/** Without `-i`, Return marks and q quits. The letters in a function key's sequence do neither. */
export function watchingKeys(typed: Uint8Array): ("marker" | "quit" | "stray")[] {
  if (typed[0] === ESC) return ["stray"];
  return [...String.fromCharCode(...typed)].map((key) =>
    key === "q" ? "quit" : /[\r\n]/.test(key) ? "marker" : "stray"
  );
}

/** With `-i`, every key goes to the board, but for the escape key and the one after it. */
export class ConsoleKeys {
  readonly #escape: number;
  #isEscaped = false;

  constructor(escape: number) {
    this.#escape = escape;
  }

  /** The first meaning in `typed`, which is a command or keys for the board, and what is left after it. */
  next(typed: Uint8Array): [meaning: KeyCommand | Uint8Array, rest: Uint8Array] {
    if (this.#isEscaped) {
      this.#isEscaped = false;
      if (typed[0] === this.#escape) return [typed.subarray(0, 1), typed.subarray(1)];
      const key = String.fromCharCode(typed[0]).replace(/[\r\n]/, "m");
      if (key in COMMANDS) return [COMMANDS[key as keyof typeof COMMANDS][0], typed.subarray(1)];
      // The rest of a function key's sequence is not for the board.
      return ["help", typed.subarray(typed[0] === ESC ? typed.length : 1)];
    }
    const at = typed.indexOf(this.#escape);
    this.#isEscaped = at >= 0;
    return at < 0 ? [typed, typed.subarray(typed.length)] : [typed.subarray(0, at), typed.subarray(at + 1)];
  }
}

/** The bytes that go to the board for these keys. */
export function keyBytes(keys: Uint8Array, { returnKey, backspace }: KeyOptions): Uint8Array {
  return Uint8Array.from([...keys].flatMap((key) => {
    return key === CR ? returnKey : key === DEL || key === BS ? backspace ?? key : key;
  }));
}

/** What local echo shows for these keys. Function keys, and the terminal's answers to queries, show nothing. */
export function echoBytes(keys: Uint8Array): Uint8Array {
  const echo = String.fromCharCode(...keys).replace(/\x1b(?:\[[0-?]*[ -/]*[@-~]|O.)?|[\0-\x07\x0b\x0c\x0e-\x1f]/g, "")
    .replace(/\r\n?|\n/g, "\r\n").replace(/[\b\x7f]/g, "\b \b");
  return Uint8Array.from(echo, (character) => character.charCodeAt(0));
}

/** The bytes for text like `01 03 ff`, `0103ff` or `0x01,0x03`. */
export function parseHexBytes(text: string): Uint8Array {
  const words = text.replace(/\b0x/gi, "").split(/[\s,:]+/).filter(Boolean);
  if (words.every((word) => /^(?:[\da-f]|(?:[\da-f]{2})+)$/i.test(word))) {
    return Uint8Array.from(words.flatMap((word) => word.match(/..?/g)!), (digits) => parseInt(digits, 16));
  }
  throw new UserError(`"${text}" is not bytes in hex`, "Write them like 01 03 ff.");
}
