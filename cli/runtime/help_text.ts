import { allFlags, type Command } from "./command.ts";

/** What `--help` prints. */
export function helpText(command: Command): string {
  const flags = Object.entries(allFlags(command)).filter(([, flag]) => !flag.hidden).map(([name, flag]) =>
    `  ${`${flag.short ? `-${flag.short}, ` : "    "}--${name} ${flag.value ?? ""}`.padEnd(28)} ${flag.help}`
  );
  return [
    `${command.name}: ${command.summary}`,
    ["Examples:", ...command.examples.map(([line, what]) => `  ${line}\n      ${what}`)].join("\n"),
    ["Usage:", ...command.usage.map((form) => `  ${command.name} ${form}`)].join("\n"),
    ...command.about ?? [],
    ["Flags:", ...flags].join("\n"),
  ].join("\n\n") + "\n";
}
