import { systemError } from "../../lib/base/errors/user_error.ts";
import type { ByteSource } from "../../lib/base/streams/byte_source.ts";
import { afterInterrupt, interrupted, onExit } from "../runtime/interrupt.ts";
import { FILTER_DRAIN_MS } from "../runtime/input.ts";

/** The output of a command, and how it ended. */
export interface ExecSource extends ByteSource {
  /** Its exit code; undefined if it was stopped from here. */
  readonly code: () => Promise<number | undefined>;
}

/** Runs a shell command. Under a pager its errors join its output, since they would otherwise tear the screen. */
export function execSource(command: string, joinsErrors: boolean): ExecSource {
  let child: Deno.ChildProcess;
  try {
    child = new Deno.Command("/bin/sh", {
      args: ["-c", joinsErrors ? `exec 2>&1; ${command}` : command],
      stdin: joinsErrors ? "null" : "inherit",
      stdout: "piped",
      // A process group of its own: Ctrl-C in a pager does not end it, and one signal ends all of a pipeline.
      detached: true,
    }).spawn();
  } catch (error) {
    throw systemError(`cannot run ${command}`, error);
  }
  const signal = (name: Deno.Signal): void => {
    try {
      Deno.kill(-child.pid, name);
    } catch {
      // It has ended.
    }
  };
  const forget = onExit(() => signal("SIGTERM"));
  interrupted.addEventListener("abort", () => signal("SIGINT"));
  const reader = child.stdout.getReader();
  afterInterrupt(FILTER_DRAIN_MS).addEventListener("abort", () => void reader.cancel());
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  }
  return {
    name: command,
    chunks: chunks(),
    async code(): Promise<number | undefined> {
      if (interrupted.aborted) return undefined;
      const { code } = await child.status;
      forget();
      return interrupted.aborted ? undefined : code;
    },
  };
}
