/** A command as a source. It runs on a pty, so that it writes each line at once as it does for a person. */
import { chunkReader, type CommandLine, type Link, pause } from "../lib/input/capture/link.ts";
import { commandError, FAREWELL_MS } from "../lib/edge/devices/piped_command.ts";
import { openPty, type PtyProcess, spawnOnPty } from "./pty.ts";
import { getTermios, OUTPUT, setTermios, setWindowSize } from "./termios.ts";

export function openCommandLink({ argv, env, window, isTypedTo }: CommandLine): Link {
  const pty = openPty();
  const { master, slave } = pty;
  const termios = getTermios(slave.fd);
  // The record should hold the line ends that the command wrote.
  if (!isTypedTo) setTermios(slave.fd, { ...termios, output: termios.output & ~OUTPUT.ONLCR });
  setWindowSize(master.fd, window);
  let child: PtyProcess;
  try {
    child = spawnOnPty(pty, argv, env);
  } catch (error) {
    throw commandError(argv[0], error);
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
