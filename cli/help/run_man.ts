/** `l2h man [COMMAND]` and `l2h man all FOLDER`. */
import { suggest } from "../../lib/base/errors/suggest.ts";
import { systemError, UserError } from "../../lib/base/errors/user_error.ts";
import type { Command } from "../runtime/command.ts";
import { stdout } from "../runtime/stdio.ts";
import { loadCommands, shortName } from "./catalogue.ts";
import { manPage } from "./man_page.ts";

async function writeAll(commands: readonly Command[], folder: string): Promise<void> {
  try {
    await Deno.mkdir(folder, { recursive: true });
    for (const command of commands) await Deno.writeTextFile(`${folder}/${command.name}.1`, manPage(command, commands));
  } catch (error) {
    throw systemError(`cannot write to ${folder}`, error);
  }
}

/** Prints one command's man page, or writes all of them into a folder. */
export async function runMan(words: readonly string[]): Promise<void> {
  const [name = "l2h", folder] = words;
  if (name === "all" ? words.length !== 2 : words.length > 1) {
    throw new UserError("man needs one command, or all and a folder", "Try l2h man grep | man -l -");
  }
  const commands = await loadCommands();
  if (name === "all") return writeAll(commands, folder);
  const command = commands.find((command) => command.name === name || shortName(command) === name);
  if (command === undefined) {
    throw new UserError(`no command is called "${name}"`, suggest(name, commands.map(shortName)));
  }
  await stdout.write(manPage(command, commands));
}
