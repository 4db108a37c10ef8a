/** A command as a source. It runs on a pty, so that it writes each line at once as it does for a person. */
import { chunkReader, type Link, pause, type WindowSize } from "../lib/input/capture/link.ts";
import { systemError, UserError } from "../lib/base/errors/user_error.ts";
import { openPty, type PtyProcess, spawnOnPty } from "./pty.ts";
import { getTermios, OUTPUT, setTermios, setWindowSize } from "./termios.ts";

/** How long a command that is told to end may take, before it is killed. */
const FAREWELL_MS = 2000;

export function openCommandLink(argv: readonly string[], env: Record<string, string>, size: WindowSize): Link {
  const pty = openPty();
  const { master, slave } = pty;
  const termios = getTermios(slave.fd);
  // The record should hold the line ends that the command wrote.
  setTermios(slave.fd, { ...termios, output: termios.output & ~OUTPUT.ONLCR });
  setWindowSize(master.fd, size);
  let child: PtyProcess;
  try {
    child = spawnOnPty(pty, argv, env);
  } catch (error) {
    if ((error as { code?: string }).code !== "ENOENT") throw systemError(`cannot run ${argv[0]}`, error);
    throw new UserError(`cannot run ${argv[0]}: no such command`, "Check its name, and the PATH.");
  }
  let isRunning = true;
  // A daemon that it leaves behind may hold the pty for ever, so the command's exit is the end.
  child.exited.then(() => {
    isRunning = false;
    master.stopWaiting();
  });
  return {
    canWait: true,
    exitCode: child.exited,
    read: chunkReader(master),
    write: (bytes) => master.write(bytes),
    resize: (size) => setWindowSize(master.fd, size),
    interrupt: () => child.signal("SIGINT"),
    async close(): Promise<void> {
      const mustEnd = isRunning;
      if (mustEnd) child.signal("SIGTERM");
      // This hangs up, which ends even a shell.
      await Promise.all([slave.close(), master.close()]);
      if (!mustEnd) return;
      await Promise.race([child.exited, pause(FAREWELL_MS)]);
      if (isRunning) child.signal("SIGKILL");
      await child.exited;
    },
  };
}
