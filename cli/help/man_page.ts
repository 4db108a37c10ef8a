import manifest from "../../package.json" with { type: "json" };
import { type Command, type Flag, flagGroups } from "../runtime/command.ts";
import { flagMeaning } from "../runtime/help_text.ts";

/** Quotes and dashes stay ASCII, so that an example can be copied into a shell. */
const ROFF: Readonly<Record<string, string>> = {
  "\\": "\\e",
  "-": "\\-",
  "'": "\\(aq",
  "`": "\\(ga",
  "^": "\\(ha",
  "~": "\\(ti",
  "…": "...",
};

function roff(text: string): string {
  return text.replace(/[\\\-'`^~]|[^\0-\x7f]/gu, (character) => {
    const point = character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0");
    return ROFF[character] ?? `\\[u${point}]`;
  }).replace(/^\./gm, "\\&.");
}

function bold(text: string): string {
  return `\\fB${roff(text)}\\fR`;
}

function flagEntry([name, flag]: [string, Flag]): string {
  return `.TP\n${flag.short ? `${bold(`-${flag.short}`)}, ` : ""}${bold(`--${name}`)}` +
    `${flag.value ? ` \\fI${roff(flag.value)}\\fR` : ""}\n${roff(flagMeaning(flag))}`;
}

/** The man page of `command`, in roff. It refers to the others of `all`. */
export function manPage(command: Command, all: readonly Command[]): string {
  const others = all.filter((other) => other !== command);
  const about = command.about ?? [];
  return [
    `.TH ${command.name.toUpperCase()} 1 "" "l2h ${manifest.version}" "l2h manual"`,
    ".nh",
    ".ad l",
    ".SH NAME",
    `${roff(command.name)} \\- ${roff(command.summary)}`,
    ".SH SYNOPSIS",
    command.usage.map((form) => `${bold(command.name)} ${roff(form)}`).join("\n.br\n"),
    ...about.length > 0 ? [".SH DESCRIPTION"] : [],
    ...about.map((text) => text.includes("\n") ? `.PP\n.nf\n${roff(text)}\n.fi` : `.PP\n${roff(text)}`),
    ".SH EXAMPLES",
    ...command.examples.map(([line, what]) => `.TP\n${bold(line)}\n${roff(what)}`),
    ".SH OPTIONS",
    ...flagGroups(command).flatMap(([heading, flags]) => [`.SS ${roff(heading)}`, ...flags.map(flagEntry)]),
    ".SH SEE ALSO",
    others.map((other) => `${bold(other.name)}(1)`).join(",\n"),
    ".PP",
    `${bold("l2h help")} lists the topics of the manual, and ${bold("l2h help exit codes")} explains those.`,
  ].join("\n") + "\n";
}
