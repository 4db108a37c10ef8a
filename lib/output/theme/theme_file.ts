/** Reads a theme in tailspin's TOML. */
import { parse, TomlError } from "smol-toml";
import { suggest } from "../../base/errors/suggest.ts";
import { UserError } from "../../base/errors/user_error.ts";
import type { JsonObject } from "../../record/record.ts";
import { compileUserRegex } from "../../base/regex/user_regex.ts";
import type { Style } from "../../record/terminal/style.ts";
import { parseColour } from "./colour_names.ts";
import { DEFAULT_STYLES, type Group, GROUPS, type Part } from "./default_styles.ts";
import { ATTRIBUTES, type Highlight, mergeThemes, type Theme } from "./theme.ts";

/** Keys that earlier releases of tailspin used. */
const OLDER_NAMES: ReadonlyMap<string, string> = new Map([
  ["ip_addresses", "ipv6"],
  ["key_value", "key_value_pairs"],
  ["quotes_token", "quote_token"],
  ["dash", "separator"],
  ["regexps", "regexes"],
  ["regular_expression", "regex"],
]);

/** The entries of a table whose keys must be among `known`. */
function table(value: unknown, known: readonly string[], where: string): JsonObject {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    throw new UserError(`${where} must be a table`, `Its keys are ${known.join(", ")}.`);
  }
  return Object.fromEntries(
    Object.entries(value).map(([written, item]) => {
      const key = OLDER_NAMES.get(written) ?? written;
      if (!known.includes(key)) throw new UserError(`${where}: unknown key "${written}"`, suggest(written, known));
      return [key, item];
    }),
  );
}

function readStyle(value: unknown, where: string): Style {
  const entries = Object.entries(table(value, ["fg", "bg", ...ATTRIBUTES], where)).map(([key, item]) => {
    if (key === "fg" || key === "bg") return [key, parseColour(item, where)];
    if (typeof item !== "boolean") throw new UserError(`${where}: ${key} must be true or false`);
    return [key, item || undefined];
  });
  return Object.fromEntries(entries.filter(([, item]) => item !== undefined));
}

function readKeywords(value: unknown, where: string): Highlight {
  const { words, style = {} } = table(value, ["words", "style", "border"], where);
  if (!Array.isArray(words) || words.some((word) => typeof word !== "string")) {
    throw new UserError(`${where} needs a list of words`, "Write it like words = ['LOG_WARN', 'link is down'].");
  }
  return { words, style: readStyle(style, `${where}, style`) };
}

function readRegex(value: unknown, where: string): Highlight {
  const { regex, style = {} } = table(value, ["regex", "style", "border"], where);
  if (typeof regex !== "string") throw new UserError(`${where} needs a regex`, "Write it like regex = 'eth\\d+'.");
  compileUserRegex(regex, where);
  return { regex, style: readStyle(style, `${where}, style`) };
}

function readList(file: JsonObject, key: string, name: string, read: typeof readRegex): Highlight[] {
  const list = file[key] ?? [];
  if (!Array.isArray(list)) throw new UserError(`${name}: ${key} is a list`, `Begin each entry with [[${key}]].`);
  return list.map((entry, index) => read(entry, `${name}: [[${key}]] number ${index + 1}`));
}

function readGroup(value: unknown, group: Group, where: string): Theme {
  const isQuotes = group === "quotes";
  const parts = { ...table(value, [...Object.keys(DEFAULT_STYLES[group]), ...isQuotes ? ["quote_token"] : []], where) };
  const quotes = isQuotes ? parts.quote_token : undefined;
  if (isQuotes) delete parts.quote_token;
  if (quotes !== undefined && !(typeof quotes === "string" && /^[!-~]+$/.test(quotes))) {
    throw new UserError(`${where}: quote_token must be ASCII punctuation`, `Write it like quote_token = '"'.`);
  }
  const styles = Object.entries(parts).map((
    [part, style],
  ) => [`${group}.${part}` as Part, readStyle(style, `${where} ${part}`)]);
  return { styles: Object.fromEntries(styles), quotes };
}

function parseToml(text: string, name: string): unknown {
  try {
    return parse(text);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const cause = error.message.split("\n")[0].replace("Invalid TOML document: ", "");
    throw new UserError(`${name}:${error.line}:${error.column}: ${cause}`, "A theme is TOML; see l2h help themes.");
  }
}

/** The theme in a file's text. `name` is for errors. */
export function parseTheme(text: string, name: string): Theme {
  const file = table(parseToml(text.replace(/^\ufeff/, "").replace(/\r(?!\n)/g, "\n"), name), [
    "keywords",
    "regexes",
    ...GROUPS,
  ], name);
  // As in tailspin, a regex lies over a keyword, and of two keyword lists the later wins.
  const highlights = [
    ...readList(file, "regexes", name, readRegex),
    ...readList(file, "keywords", name, readKeywords).reverse(),
  ];
  return GROUPS.filter((group) => group in file).map((group) => readGroup(file[group], group, `${name}: [${group}]`))
    .reduce(mergeThemes, mergeThemes({}, { highlights }));
}
