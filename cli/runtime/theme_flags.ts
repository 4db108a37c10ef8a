/** The flags that choose colours, on a terminal and in a page, and the theme files behind them. */
import { systemError, UserError } from "../../lib/base/errors/user_error.ts";
import { BASIC_COLOURS } from "../../lib/output/theme/colour_names.ts";
import { mergeThemes, type Theme } from "../../lib/output/theme/theme.ts";
import { groupsOff, parseHighlight } from "../../lib/output/theme/theme_choices.ts";
import type { Flags, FlagValues } from "./command.ts";
import { noteInput } from "./files_read.ts";
import { commaList } from "./parse_flags.ts";

const WORDS_FLAG = { value: "A,B,…", repeat: true, hidden: true, help: "as --words-red" } as const;

export const THEME_FLAGS = {
  theme: { value: "FILE", help: "a theme in tailspin's TOML" },
  "config-path": { value: "FILE", hidden: true, help: "tailspin's older name for --theme" },
  highlight: { value: "COLOUR:A,B", repeat: true, help: "paint these words in this colour" },
  ...Object.fromEntries(BASIC_COLOURS.map((colour) => [`words-${colour}`, WORDS_FLAG])) as Record<
    `words-${typeof BASIC_COLOURS[number]}`,
    typeof WORDS_FLAG
  >,
  "words-red": { value: "A,B,…", repeat: true, help: "as --highlight red:A,B; each of the eight colours has one" },
  enable: { value: "GROUP,…", repeat: true, help: "paint only these groups, such as numbers,urls,levels" },
  disable: { value: "GROUP,…", repeat: true, help: "paint all groups but these" },
  extras: { value: "GROUP,…", repeat: true, help: "paint these besides those of --enable" },
  "disable-builtin-keywords": { hidden: true, help: "tailspin's older name for --disable keywords" },
} as const satisfies Flags;

export type ThemeFlags = FlagValues<typeof THEME_FLAGS>;

const MOST_THEME_BYTES = 1 << 20;

async function readTheme(path: string): Promise<Theme> {
  let text: string;
  if (isFile(path)) noteInput(path);
  try {
    using file = Deno.openSync(path);
    const bytes = new Uint8Array(MOST_THEME_BYTES + 1);
    let length = 0;
    for (let count; (count = file.readSync(bytes.subarray(length)));) length += count;
    if (length > MOST_THEME_BYTES) throw new UserError(`the theme ${path} is larger than 1 MiB`, "Is it a log?");
    const order = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
    text = new TextDecoder(order).decode(bytes.subarray(0, length));
  } catch (error) {
    throw systemError(`cannot read the theme ${path}`, error);
  }
  const bad = text.split("\n").findIndex((line) => line.includes("\ufffd"));
  if (bad >= 0) throw new UserError(`${path}:${bad + 1}: this line is not UTF-8`, "Save the theme as UTF-8.");
  return (await import("../../lib/output/theme/theme_file.ts")).parseTheme(text, path);
}

function isFile(path: string): boolean {
  try {
    return Deno.statSync(path).isFile;
  } catch {
    return false;
  }
}

/** A theme that came through `<(…)` can be read only once. */
const read = new Map<string, Promise<Theme>>();

function themeAt(path: string): Promise<Theme> {
  return read.get(path) ?? read.set(path, readTheme(path)).get(path)!;
}

/** What the flags ask for. It lies over a theme that comes in the stream, and records carry it on. */
export async function givenTheme(flags: ThemeFlags): Promise<Theme> {
  const highlights = [
    ...BASIC_COLOURS.flatMap((colour) =>
      flags[`words-${colour}`].map((words) => parseHighlight(`${colour}:${words}`, `--words-${colour}`))
    ),
    ...flags.highlight.map((text) => parseHighlight(text, "--highlight")),
  ].reverse();
  const disable = [...commaList(flags.disable, "--disable"), ...flags["disable-builtin-keywords"] ? ["keywords"] : []];
  const off = groupsOff(commaList(flags.enable, "--enable"), disable, commaList(flags.extras, "--extras"));
  const path = flags.theme ?? flags["config-path"];
  return mergeThemes(path === undefined ? {} : await themeAt(path), { highlights, off });
}

/** The user's own theme, or else their tailspin's, unless the flags name one. It lies under one in the stream. */
export async function usualTheme(flags: ThemeFlags): Promise<Theme> {
  if ((flags.theme ?? flags["config-path"]) !== undefined) return {};
  const { env } = Deno;
  const folder = env.get("XDG_CONFIG_HOME") || `${env.get("HOME")}/.config`;
  const path = env.get("L2H_THEME") || [`${folder}/l2h/theme.toml`].find(isFile) || env.get("TAILSPIN_THEME") ||
    [`${folder}/tailspin/theme.toml`].find(isFile);
  return path === undefined ? {} : await themeAt(path);
}
