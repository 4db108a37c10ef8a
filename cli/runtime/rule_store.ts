/** Where the commands find a user's rule files. */
import { fileIdentity } from "../../lib/edge/files/file_identity.ts";
import { fileSource } from "../../lib/edge/files/file_source.ts";
import type { RuleStore } from "../../lib/classify/rules/load_rules.ts";
import { noteInput } from "./files_read.ts";

function isMissing(path: string): boolean {
  try {
    // A folder with the name of a rule set does not hide it.
    return Deno.statSync(path).isDirectory && !/[/.]/.test(path);
  } catch (error) {
    return error instanceof Deno.errors.NotFound || error instanceof Deno.errors.NotADirectory;
  }
}

/** The file system, and `l2h/rules` in the user's config folder. */
export function ruleStore(): RuleStore {
  const home = Deno.env.get("HOME");
  const config = Deno.env.get("XDG_CONFIG_HOME") || (home ? `${home}/.config` : undefined);
  const folder = config === undefined ? undefined : `${config}/l2h/rules`;
  return {
    folder,
    list: () => folder === undefined || isMissing(folder) ? [] : [...Deno.readDirSync(folder)].map(({ name }) => name),
    open(path) {
      if (isMissing(path)) return undefined;
      if (fileIdentity(path) !== undefined) noteInput(path);
      return fileSource(path).chunks;
    },
  };
}
