import { type CompletedFlag, type Completions, shellQuote } from "./completion_model.ts";

function escape(text: string): string {
  return text.replace(/[\\[\]:]/g, "\\$&");
}

function action({ words, takesFile }: CompletedFlag): string {
  const choices = `(${words.join(" ")})`;
  if (words.length === 0) return takesFile ? "_files" : " ";
  return takesFile ? `{compadd ${words.join(" ")}; _files}` : choices;
}

/** What `_arguments` is told of each spelling of a flag. */
function specs(flag: CompletedFlag): string[] {
  const value = flag.value === undefined ? "" : `:${escape(flag.value)}:${action(flag)}`;
  return [`--${flag.name}${value && "="}`, ...flag.short ? [`-${flag.short}${value && "+"}`] : []]
    .map((spelling) => shellQuote(`${flag.repeat ? "*" : ""}${spelling}[${escape(flag.help)}]${value}`));
}

function commandCase({ short, flags }: Completions["commands"][number]): string {
  const lines = ["_arguments -s -S", ...flags.flatMap(specs), "'*:file:_files'"];
  return `    ${short})\n      ${lines.join(" \\\n        ")} ;;`;
}

/** The script for zsh. It works both when it is sourced and as `_l2h` in a folder of `fpath`. */
export function zshCompletions({ commands, verbs, followers }: Completions): string {
  const names = commands.map((command) => command.name).join(" ");
  return `#compdef ${names}
# zsh completions for l2h. Load them after compinit with: source <(l2h completions zsh)
_l2h() {
  local name=\${service#l2h-}
  local -a verbs=(
${verbs.map(([word, what]) => `    ${shellQuote(`${word}:${what}`)}`).join("\n")}
  )
  if [[ $name == l2h ]]; then
    if ((CURRENT == 2)); then
      [[ $PREFIX == -* ]] || { _describe command verbs; _files; return 0 }
    else
      case \${words[2,CURRENT-1]} in
${
    followers.map(([before, words]) => `        ${shellQuote(before)}) compadd -- ${words.join(" ")}; return ;;`).join(
      "\n",
    )
  }
      esac
      case $words[2] in
        ${verbs.map(([word]) => word).join("|")}) name=$words[2]; shift words; ((CURRENT--)) ;;
      esac
    fi
  fi
  case $name in
${commands.map(commandCase).join("\n")}
  esac
}
if [[ $funcstack[1] == _l2h ]]; then _l2h "$@"; else compdef _l2h ${names}; fi
`;
}
