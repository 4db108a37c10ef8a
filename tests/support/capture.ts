/** What the tests of a live capture share. */
import { Board } from "./pty.ts";
import { Live, records, type ShellOptions } from "./shell.ts";

/** The texts of all finished records, with a kind in angle brackets before that of a marker or an event. */
export function story(ndjson: string): string[] {
  return records(ndjson)
    .filter(({ kind }) => !["partial", "meta", "tail"].includes(kind))
    .map(({ kind, text }) => kind === undefined ? text : `<${kind}> ${text}`);
}

/** Runs a script in which `$PTY` is a board's console, and waits until that is read. Declare it with `await using`. */
export async function onBoard(script: string, options: ShellOptions = {}) {
  const board = new Board();
  const live = new Live(script, { ...options, env: { ...options.env, PTY: board.path } });
  await board.becomesRaw();
  return {
    board,
    live,
    async [Symbol.asyncDispose]() {
      await live[Symbol.asyncDispose]();
      await board.close();
    },
  };
}

/** Bytes from text in which each character is one byte. */
export function latin1(text: string): Uint8Array {
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}
