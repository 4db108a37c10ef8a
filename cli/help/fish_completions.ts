import type { CompletedFlag, Completions } from "./completion_model.ts";

function quote(text: string): string {
  return `'${text.replace(/[\\']/g, "\\$&")}'`;
}

function flagOptions(flag: CompletedFlag): string {
  return [
    `-l ${flag.name}`,
    flag.short && `-s ${quote(flag.short)}`,
    flag.value && (flag.takesFile ? "-r" : "-x"),
    flag.words.length > 0 && `-a ${quote(flag.words.join(" "))}`,
    `-d ${quote(flag.help)}`,
  ].filter(Boolean).join(" ");
}

/** The script for fish. */
export function fishCompletions({ commands, verbs, followers }: Completions): string {
  const after = (regex: string): string => `complete -c l2h -n ${quote(`__l2h_after '${regex}'`)}`;
  const anyVerb = verbs.map(([word]) => word).join("|");
  const lines = [
    ...verbs.map(([word, what]) => `${after("$")} -a ${word} -d ${quote(what)}`),
    ...followers.map(([before, words]) => `${after(`${before}$`)} -f -a ${quote(words.join(" "))}`),
    ...commands.flatMap(({ name, short, flags }) =>
      flags.map(flagOptions).flatMap((options) =>
        name === "l2h"
          ? [`${after(`(?!(${anyVerb})( |$))`)} ${options}`]
          : [`complete -c ${name} ${options}`, `${after(`${short}( |$)`)} ${options}`]
      )
    ),
  ];
  return `# fish completions for l2h. Load them with: l2h completions fish | source
function __l2h_after -d 'Whether the finished words after l2h begin with a match of the regex'
    set -l words (commandline -opc)
    set -e words[1]
    string match -qr -- "^$argv[1]" "$words"
end
${lines.join("\n")}
`;
}
