/** The entry point. `bin/l2h` passes the command's name first. */
import type { Command } from "./runtime/command.ts";
import { run } from "./runtime/run.ts";

const [name, ...args] = Deno.args;
// Deno reads every module that it can see an import of before it starts, so this one is hidden from it.
const { command }: { command: Command } = await import(new URL(`./${name}.js`, import.meta.url).href);
await run(command, args);
