/** `l2h completions SHELL`. */
import { suggest } from "../../lib/base/errors/suggest.ts";
import { UserError } from "../../lib/base/errors/user_error.ts";
import { stdout } from "../runtime/stdio.ts";
import { bashCompletions } from "./bash_completions.ts";
import { loadCommands, loadPages } from "./catalogue.ts";
import { completionsOf, SHELLS } from "./completion_model.ts";
import { fishCompletions } from "./fish_completions.ts";
import { zshCompletions } from "./zsh_completions.ts";

const SCRIPTS = { bash: bashCompletions, zsh: zshCompletions, fish: fishCompletions } as const;

/** Prints the completions of every command, for one shell. */
export async function runCompletions(words: readonly string[]): Promise<void> {
  const shell = SHELLS.find((shell) => shell === words.join(" "));
  if (shell === undefined) {
    const cause = words.length === 0
      ? "completions needs a shell"
      : `there are no completions for "${words.join(" ")}"`;
    throw new UserError(cause, suggest(words.join(" "), SHELLS));
  }
  await stdout.write(SCRIPTS[shell](completionsOf(await loadCommands(), loadPages())));
}
