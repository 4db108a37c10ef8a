/** The process's standard streams, and how it speaks and fails on them. */
import { UserError } from "../../lib/base/errors/user_error.ts";
import { ClosedPipe, type Sink, WriterSink } from "../../lib/base/streams/sink.ts";
import { printable } from "../../lib/base/text/printable.ts";
import { cleanUp, exit, interruptExitCode } from "./interrupt.ts";

let commandName = "l2h";
let colourChoice: string | undefined;

/** Set once, from the command line. */
export function configureStdio(name: string, color: string | undefined): void {
  commandName = name;
  colourChoice = color;
}

/** Whether to colour what goes to a stream. `--color` decides, then `NO_COLOR`, then `isWanted`. */
export function useColour(isWanted: boolean = Deno.stdout.isTerminal()): boolean {
  if (colourChoice === "always" || colourChoice === "never") return colourChoice === "always";
  return isWanted && !Deno.env.get("NO_COLOR");
}

/** Whether the name of an output stands for standard output. */
export function isStdout(path: string | undefined): path is undefined | "-" | "/dev/stdout" | "/dev/fd/1" {
  return path === undefined || path === "-" || path === "/dev/stdout" || path === "/dev/fd/1";
}

/** Writes to a standard stream at once. A closed one is no reason to fail. */
export function writeNow(stream: { writeSync(bytes: Uint8Array): number }, text: string): void {
  const bytes = new TextEncoder().encode(text);
  try {
    for (let at = 0; at < bytes.length;) at += stream.writeSync(bytes.subarray(at));
  } catch {
    // There is nowhere left to say it.
  }
}

export function writeStderr(text: string): void {
  writeNow(Deno.stderr, text);
}

/** The lines that `warn` writes. */
export function noticeText(message: string, hint?: string): string {
  return `${commandName}: ${printable(message)}\n${hint === undefined ? "" : `${printable(hint)}\n`}`;
}

/** Tells the user something on standard error, and goes on. */
export function warn(message: string, hint?: string): void {
  writeStderr(noticeText(message, hint));
}

/** Ends the process for an error: quietly for a closed pipe, else with its cause and exit code 2. */
export function fail(error: unknown): never {
  if (error instanceof ClosedPipe) exit(interruptExitCode() ?? 0);
  cleanUp();
  if (error instanceof UserError) warn(error.message, error.hint);
  else if (Deno.env.get("L2H_DEBUG")) console.error(error);
  else warn(`internal error: ${error}`, "This is a bug. Please report it, with what L2H_DEBUG=1 prints.");
  exit(2);
}

/** Standard output. A failed write ends the command at once, even while it waits for input. */
export const stdout: Sink = new WriterSink(Deno.stdout, "the output", fail);
