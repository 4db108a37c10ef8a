/** What the three shells are told, in a form that none of them owns. */
import type { Page } from "../../lib/output/help/manual.ts";
import { STAGES } from "../../lib/record/record.ts";
import { BUILT_IN_NAMES } from "../../lib/classify/rules/built_in.ts";
import { type Command, type Flag, shownFlags } from "../runtime/command.ts";
import { HELP_VERBS, listedTopics, shortName } from "./catalogue.ts";

/** The shells that there are completions for. */
export const SHELLS = ["bash", "zsh", "fish"] as const;

/** A flag, with what may follow it. */
export interface CompletedFlag extends Flag {
  readonly name: string;
  readonly words: readonly string[];
  readonly takesFile: boolean;
}

/** All that can be completed. */
export interface Completions {
  readonly commands: readonly { readonly name: string; readonly short: string; readonly flags: CompletedFlag[] }[];
  /** The words that may follow `l2h`, with what each does. */
  readonly verbs: readonly (readonly [word: string, what: string])[];
  /** The words that may follow `l2h help`, `l2h help rules` and the like, by what comes after `l2h`. */
  readonly followers: readonly (readonly [before: string, words: readonly string[]])[];
}

/** Gathers it from the commands' descriptions and the manual's headings. */
export function completionsOf(commands: readonly Command[], pages: readonly Page[]): Completions {
  const suggestions: Readonly<Record<string, readonly string[]>> = { rules: BUILT_IN_NAMES, stage: STAGES };
  const names = commands.map(shortName);
  return {
    commands: commands.map((command) => ({
      name: command.name,
      short: shortName(command),
      flags: shownFlags(command).map(([name, flag]) => ({
        ...flag,
        name,
        words: flag.choices ?? suggestions[name] ?? [],
        takesFile: /FILE|FOLDER|PATH|DEVICE/.test(flag.value ?? ""),
      })),
    })),
    verbs: [
      ...commands.filter((command) => command.name !== "l2h")
        .map((command) => [shortName(command), command.summary] as const),
      ...Object.entries(HELP_VERBS),
    ],
    followers: [
      ["help", [...new Set([...names, ...listedTopics(pages).map((topic) => topic.name)])]],
      ...pages.map((page) => [`help ${page.name}`, page.sections.map((section) => section.name)] as const),
      ["completions", SHELLS],
      ["man", [...names, "all"]],
    ],
  };
}

/** One word for bash or zsh. */
export function shellQuote(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}
