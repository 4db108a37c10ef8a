/** The entry point. `bin/l2h` passes the command's name first. */
import { COMMANDS } from "./commands.ts";
import { run } from "./runtime/run.ts";

const [name, ...args] = Deno.args;
await run((await COMMANDS[name]()).command, args);
