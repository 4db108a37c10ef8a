import manifest from "../../package.json" with { type: "json" };
import type { Command } from "./command.ts";
import { noteOutput } from "./files_read.ts";
import { exit, interruptExitCode, listenForSignals } from "./interrupt.ts";
import { parseFlags } from "./parse_flags.ts";
import { configureStdio, fail, isStdout, stdout } from "./stdio.ts";

async function dispatch(command: Command, args: readonly string[]): Promise<number | void> {
  configureStdio(command.name, undefined);
  const invocation = await parseFlags(command, args);
  const { color, help, version, output } = invocation.flags as Readonly<Record<string, unknown>>;
  configureStdio(command.name, color as string | undefined);
  if (help) return stdout.write((await import("./help_text.ts")).helpText(command));
  if (version) return stdout.write(`${command.name} ${manifest.version}\n`);
  if (!isStdout(output as string | undefined)) noteOutput(output as string);
  return command.run(invocation);
}

/** Runs a command as this process, and exits. */
export async function run(command: Command, args: readonly string[]): Promise<never> {
  listenForSignals();
  globalThis.addEventListener("unhandledrejection", (event) => fail(event.reason));
  globalThis.addEventListener("error", (event) => fail(event.error));
  try {
    const code = await dispatch(command, args).finally(() => stdout.flush());
    exit(code ?? interruptExitCode() ?? 0);
  } catch (error) {
    fail(error);
  }
}
