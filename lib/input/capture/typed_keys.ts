/** What the keys mean during a capture. */
import { UserError } from "../../base/errors/user_error.ts";

export type KeyCommand = "marker" | "quit" | "break" | "reset" | "next" | "help";
/** A command, or bytes for the board. */
export type Keys = (typed: Uint8Array) => (KeyCommand | Uint8Array)[];

const ESC = 0x1b;
const WATCHING: Readonly<Record<string, KeyCommand>> = { "\r": "marker", "\n": "marker", q: "quit" };
const AFTER_ESCAPE: Readonly<Record<string, KeyCommand>> = {
  ...WATCHING,
  m: "marker",
  b: "break",
  r: "reset",
  n: "next",
};

/** The byte for a key named like `ctrl-t` or `^]`. */
export function parseEscapeKey(name: string): number {
  const key = /^(?:ctrl[-+]|c-|\^)?([a-z\\\]^_])$/i.exec(name)?.[1];
  if (key === undefined) {
    throw new UserError(`--escape cannot be "${name}"`, "Name a control key, like ctrl-a or ctrl-].");
  }
  return key.charCodeAt(0) & 0x1f;
}

export function consoleHelp(escape: number, hasSeveralSources: boolean): string {
  const key = `Ctrl-${String.fromCharCode(0x40 + escape)}`;
  return `${key} then: q quits, m marks, b sends a break, r resets, ${hasSeveralSources ? "n next source, " : ""}` +
    `${key} sends it`;
}

/** Return marks and q quits. The letters in a function key's sequence do neither. */
export const watchingKeys: Keys = (typed) =>
  typed[0] === ESC ? [] : [...typed].flatMap((byte) => WATCHING[String.fromCharCode(byte)] ?? []);

/** Every key goes to the board, but for `escape` and the key after it. */
export function consoleKeys(escape: number): Keys {
  let isEscaped = false;
  return (typed) => {
    const meanings: (KeyCommand | number[])[] = [];
    for (const byte of typed) {
      const last = meanings.at(-1);
      const wasEscaped = isEscaped;
      isEscaped = !wasEscaped && byte === escape;
      if (isEscaped) continue;
      if (wasEscaped && byte !== escape) meanings.push(AFTER_ESCAPE[String.fromCharCode(byte)] ?? "help");
      else if (Array.isArray(last)) last.push(byte);
      else meanings.push([byte]);
    }
    return meanings.map((meaning) => Array.isArray(meaning) ? Uint8Array.from(meaning) : meaning);
  };
}
