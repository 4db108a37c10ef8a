/** The part of a theme that flags choose: words to highlight, and groups to paint. */
import { suggest } from "../../base/errors/suggest.ts";
import { UserError } from "../../base/errors/user_error.ts";
import { parseColour } from "./colour_names.ts";
import { type Group, GROUPS } from "./default_styles.ts";
import type { Highlight } from "./theme.ts";

/** tailspin's names that are not those of one group. */
const ALIASES: ReadonlyMap<string, readonly Group[]> = new Map([
  ["keywords", ["severities", "literals", "http_methods", "errno"]],
  ["ip-addresses", ["ipv4", "ipv6"]],
  ["jvm-stack-trace", ["jvm_stack_traces"]],
]);

/** What `--enable`, `--disable` and `--extras` take. */
const GROUP_NAMES: readonly string[] = [...GROUPS.map((group) => group.replaceAll("_", "-")), ...ALIASES.keys()];

function groupsNamed(names: readonly string[], flag: string): Group[] {
  return names.flatMap((written) => {
    const name = written.toLowerCase().replaceAll("_", "-");
    if (GROUP_NAMES.includes(name)) return ALIASES.get(name) ?? [GROUPS[GROUP_NAMES.indexOf(name)]];
    throw new UserError(`${flag}: unknown group "${written}"`, suggest(name, GROUP_NAMES));
  });
}

/** The groups that are not painted; undefined if the flags say nothing of that. */
export function groupsOff(
  enable: readonly string[],
  disable: readonly string[],
  extras: readonly string[],
): Group[] | undefined {
  if (enable.length > 0 && disable.length > 0) {
    throw new UserError("--enable and --disable cannot be used together", "Name what to keep, or what to leave out.");
  }
  const on = [...groupsNamed(enable, "--enable"), ...groupsNamed(extras, "--extras")];
  if (enable.length > 0) return GROUPS.filter((group) => !on.includes(group));
  return disable.length > 0 ? groupsNamed(disable, "--disable") : undefined;
}

/** The highlight for `red:eth0,link is down`. `flag` is for errors. */
export function parseHighlight(text: string, flag: string): Highlight {
  const [, colour, list = ""] = /^([^:]+):(.*)$/s.exec(text) ?? [];
  const words = list.split(",").map((word) => word.trim()).filter((word) => word !== "");
  if (words.length === 0) {
    throw new UserError(`${flag} needs a colour and words, not "${text}"`, "Write it like --highlight red:eth0,down.");
  }
  return { words, style: { fg: parseColour(colour, flag) } };
}
