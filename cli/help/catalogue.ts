/** All that help, completions and man pages speak of: the commands, and the pages of the manual. */
import { type Page, parsePage, type Topic } from "../../lib/output/help/manual.ts";
import { COMMANDS } from "../commands.ts";
import type { Command } from "../runtime/command.ts";

/** The words after `l2h` that are no command of their own. */
export const HELP_VERBS: Readonly<Record<string, string>> = {
  help: "show a command's help, or a topic of the manual",
  completions: "print the completions for bash, zsh or fish",
  man: "print a man page",
};

/** Sections that are asked for so often that they are topics too, with the page that each is in. */
const FEATURED: Readonly<Record<string, { readonly page: string; readonly summary: string }>> = {
  "themes": { page: "terminal", summary: "Colours of your own, in tailspin's TOML" },
  "keys": { page: "page", summary: "The keys of the page" },
  "exit-codes": { page: "commands", summary: "What 0, 1, 2 and the others mean" },
};

/** Every page in a folder, by name. */
export function readManual(folder: URL): Page[] {
  return [...Deno.readDirSync(folder)].map((entry) => entry.name).filter((file) => file.endsWith(".md")).sort()
    .map((file) => parsePage(file.slice(0, -".md".length), Deno.readTextFileSync(new URL(file, folder))));
}

/** What follows `l2h` for a command: `grep` for `l2h-grep`. */
export function shortName(command: Command): string {
  return command.name.replace(/^l2h-/, "");
}

/** Every command, `l2h` first. */
export async function loadCommands(): Promise<Command[]> {
  const modules = await Promise.all(Object.values(COMMANDS).map((load) => load()));
  return modules.map(({ command }) => command).sort((a, b) => a.name < b.name ? -1 : 1);
}

/** The manual, which is installed beside the bundle. */
export function loadPages(): Page[] {
  return readManual(new URL("../docs/", Deno.mainModule));
}

/** What a list says of a topic. A section's title would only repeat its name. */
export function summaryOf(topic: Topic): string {
  return FEATURED[topic.name]?.summary ?? topic.title;
}

/** The pages and the featured sections. */
export function listedTopics(pages: readonly Page[]): Topic[] {
  const featured = pages.flatMap((page) => page.sections).filter((topic) => FEATURED[topic.name]?.page === topic.page);
  return [...pages, ...featured].sort((a, b) => a.name < b.name ? -1 : 1);
}
