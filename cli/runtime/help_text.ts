import { type Look, lookFor } from "../../lib/output/help/look.ts";
import { termList, wrap } from "../../lib/base/text/wrap.ts";
import { type Command, type Flag, flagGroups } from "./command.ts";
import { useColour } from "./stdio.ts";

/** The look for standard output: its width if it is a terminal, else `COLUMNS` or 80. */
export function outputLook(): Look {
  const columns = Deno.stdout.isTerminal() ? Deno.consoleSize().columns : Number(Deno.env.get("COLUMNS"));
  return lookFor(columns || 80, useColour());
}

/** What a flag does, with the values that it takes. */
export function flagMeaning(flag: Flag): string {
  return `${flag.help}${flag.choices ? ` (${flag.choices.join(", ")})` : ""}`;
}

/** What `--help` prints. */
export function helpText(command: Command, look: Look = outputLook()): string {
  const { width, heading, code } = look;
  const examples = command.examples.map(([line, what]) => `  ${code(line)}\n${wrap(what, width, "      ")}`);
  const row = ([name, flag]: [string, Flag]): [string, string] => [
    `${code(`${flag.short ? `-${flag.short}, ` : "    "}--${name}`)}${flag.value ? ` ${flag.value}` : ""}`,
    flagMeaning(flag),
  ];
  return [
    wrap(`${heading(command.name)}: ${command.summary}`, width),
    [heading("Examples:"), ...examples].join("\n"),
    [heading("Usage:"), ...command.usage.map((form) => wrap(form, width, `  ${command.name} `))].join("\n"),
    ...(command.about ?? []).map((paragraph) => /\n/.test(paragraph) ? paragraph : wrap(paragraph, width)),
    ...flagGroups(command).map(([title, flags]) => `${heading(`${title}:`)}\n${termList(flags.map(row), width)}`),
  ].join("\n\n") + "\n";
}
