/** A command as a source, on pipes, for a system on which we cannot make a pty. */
import { systemError, UserError } from "../../base/errors/user_error.ts";
import { interleave } from "../../base/streams/interleave.ts";
import { type CommandLine, type Link, pause } from "../../input/capture/link.ts";
import { ifThere } from "./serial_ports.ts";

/** How long a command that is told to end may take, before it is killed. */
export const FAREWELL_MS = 2000;
const [ETX, LF, CR] = [0x03, 0x0a, 0x0d];

/** Words the failure to start a program. */
export function commandError(program: string, error: unknown): UserError {
  const { code, name } = error as { code?: string; name?: string };
  return code === "ENOENT" || name === "NotFound"
    ? new UserError(`cannot run ${program}: no such command`, "Check its name, and the PATH.")
    : systemError(`cannot run ${program}`, error);
}

/** Starts a program with pipes for its three streams. */
export function spawnPiped([program, ...args]: readonly string[], env: Record<string, string>): Deno.ChildProcess {
  try {
    // In a group of its own, so that a signal reaches all that it starts.
    return new Deno.Command(program, { args, env, stdin: "piped", stdout: "piped", stderr: "piped", detached: true })
      .spawn();
  } catch (error) {
    throw commandError(program, error);
  }
}

export function openPipedCommand({ argv, env }: CommandLine): Link {
  const child = spawnPiped(argv, env);
  const output = interleave([child.stdout, child.stderr])[Symbol.asyncIterator]();
  const input = child.stdin.getWriter();
  const signal = (name: Deno.Signal): void => ifThere(() => Deno.kill(-child.pid, name));
  let isRunning = true;
  const exitCode = child.status.then(({ code }) => (isRunning = false, code));
  return {
    canWait: true,
    exitCode,
    notice: `${argv[0]} gets no terminal on this system, so it may hold its output back`,
    read: async () => (await output.next()).value ?? null,
    // What a terminal would do with Ctrl-C and Return.
    write: (bytes) =>
      bytes.includes(ETX)
        ? Promise.resolve(signal("SIGINT"))
        : input.write(bytes.map((byte) => byte === CR ? LF : byte)),
    interrupt: () => signal("SIGINT"),
    async close(): Promise<void> {
      if (!isRunning) return;
      signal("SIGTERM");
      await Promise.race([exitCode, pause(FAREWELL_MS)]);
      if (isRunning) signal("SIGKILL");
    },
  };
}
