import { systemError, UserError } from "../../lib/base/errors/user_error.ts";
import { ClosedPipe, type Sink, WriterSink } from "../../lib/base/streams/sink.ts";
import { ignoreCtrlC, interrupted, onExit } from "../runtime/interrupt.ts";

/** In a pager's command, as in tailspin, this stands for a file that holds the painted text. */
const FILE = "[FILE]";
/** A pager that is given a file starts when the file is whole, or after this long if the input is live. */
const LIVE_HEAD_START_MS = 300;
/** What a shell exits with for a command that it cannot find or run. */
const NOT_RUN = [126, 127];

function isInstalled(program: string): boolean {
  return (Deno.env.get("PATH") ?? "").split(":").some((folder) => {
    try {
      return Deno.statSync(`${folder}/${program}`).isFile;
    } catch {
      return false;
    }
  });
}

/** The shell command of the user's pager; undefined if they want none, or have none. */
export function pagerCommand(named: string | undefined, isLive: boolean): string | undefined {
  const { env } = Deno;
  // An ordinary pager would stop at the end of what has come so far.
  const chosen = named ?? env.get("L2H_PAGER") ?? env.get("TAILSPIN_PAGER") ?? (isLive ? undefined : env.get("PAGER"));
  if (chosen !== undefined) return chosen.trim() === "" ? undefined : chosen;
  return !isInstalled("less") ? undefined : isLive ? `less --ignore-case +F ${FILE}` : "less --ignore-case";
}

function start(command: string, file: string | undefined): Deno.ChildProcess {
  // The trap keeps the shell alive through a Ctrl-C that the pager handles.
  const script = `trap : INT; ${command.replace(/(["']?)\[FILE\]\1/g, () => '"$1"')}`;
  const pager = new Deno.Command("/bin/sh", {
    args: ["-c", script, "pager", file ?? ""],
    stdin: file === undefined ? "piped" : "inherit",
    env: { LESS: `-R ${Deno.env.get("LESS") ?? ""}` },
  }).spawn();
  ignoreCtrlC();
  return pager;
}

function temporaryFile(): { readonly path: string; readonly sink: Sink } {
  try {
    const path = Deno.makeTempFileSync({ prefix: "l2h-" });
    onExit(() => Deno.removeSync(path));
    return { path, sink: new WriterSink(Deno.openSync(path, { write: true }), path) };
  } catch (error) {
    throw systemError("cannot make a file for the pager", error);
  }
}

async function writeToPipe(pager: Deno.ChildProcess, write: (sink: Sink) => Promise<void>): Promise<void> {
  const pipe = pager.stdin.getWriter();
  const sink = new WriterSink({ write: (bytes) => pipe.write(bytes).then(() => bytes.length) }, "to the pager");
  try {
    await write(sink).finally(() => sink.flush());
  } finally {
    await pipe.close().catch(() => {});
  }
}

/**
 * Shows what `write` writes in a pager, and resolves when the user has left that: to whether all had been written.
 * A failure of the input is thrown only then, so that its message is not lost on the pager's screen.
 */
export async function page(command: string, isLive: boolean, write: (sink: Sink) => Promise<void>): Promise<boolean> {
  let isWhole = false;
  let failure: unknown;
  const watch = (writing: Promise<void>): Promise<unknown> =>
    writing.then(() => isWhole = true, (error) => failure = error);
  let pager: Deno.ChildProcess;
  if (command.includes(FILE)) {
    const { path, sink } = temporaryFile();
    const written = watch(write(sink).finally(() => sink.flush()));
    await Promise.race([written, new Promise((resolve) => isLive && setTimeout(resolve, LIVE_HEAD_START_MS))]);
    if (interrupted.aborted) return false;
    pager = start(command, path);
  } else {
    pager = start(command, undefined);
    watch(writeToPipe(pager, write));
  }
  const { code } = await pager.status;
  if (NOT_RUN.includes(code)) throw new UserError(`cannot run the pager ${command}`, "Name another, or give -p.");
  if (failure !== undefined && !(failure instanceof ClosedPipe)) throw failure;
  return isWhole;
}
