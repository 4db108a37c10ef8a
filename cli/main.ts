/** The entry point. `bin/l2h` passes the command's name first. */
import { COMMANDS } from "./commands.ts";
import { run } from "./runtime/run.ts";

// The launcher's limit is for this process, and could slow a command that it runs.
if (Deno.env.has("L2H_OWN_ARENA")) { for (const name of ["MALLOC_ARENA_MAX", "L2H_OWN_ARENA"]) Deno.env.delete(name); }

const [name, ...args] = Deno.args;
await run((await COMMANDS[name]()).command, args);
