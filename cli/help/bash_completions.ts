import { type CompletedFlag, type Completions, shellQuote } from "./completion_model.ts";

function spellings(flag: CompletedFlag): string[] {
  return [`--${flag.name}`, ...flag.short ? [`-${flag.short}`] : []];
}

function list(words: readonly string[]): string {
  return shellQuote(words.join(" "));
}

function commandCase({ short, flags }: Completions["commands"][number]): string {
  const values = flags.filter((flag) => flag.value !== undefined).map((flag) =>
    `        ${spellings(flag).join("|")}) words=${list(flag.words)} files=${flag.takesFile ? "yes" : ""} ;;`
  );
  return `    ${short})
      case $before in
${values.join("\n")}
        *) [[ $typed == -* ]] && words=${list(flags.map((flag) => `--${flag.name}`))} files= ;;
      esac ;;`;
}

/** The script for bash. It does not need the bash-completion package. */
export function bashCompletions({ commands, verbs, followers }: Completions): string {
  const verbNames = verbs.map(([word]) => word);
  return `# bash completions for l2h. Load them with: source <(l2h completions bash)
_l2h() {
  local typed=\${COMP_WORDS[COMP_CWORD]} before=\${COMP_WORDS[COMP_CWORD-1]} name=\${1##*/} words= files=yes word
  # bash cuts --flag=value into three words.
  if [[ $typed == = ]]; then typed=; elif [[ $before == = ]]; then before=\${COMP_WORDS[COMP_CWORD-2]}; fi
  if [[ $name == l2h ]]; then
    case \${COMP_WORDS[*]:1:COMP_CWORD-1} in
      '') words=${list(verbNames)} ;;
${followers.map(([before, words]) => `      ${shellQuote(before)}) words=${list(words)} files= ;;`).join("\n")}
    esac
    case $COMP_CWORD:\${COMP_WORDS[1]} in
      1:*) ;;
      ${verbNames.map((word) => `*:${word}`).join("|")}) name=\${COMP_WORDS[1]} ;;
    esac
  fi
  case \${name#l2h-} in
${commands.map(commandCase).join("\n")}
  esac
  COMPREPLY=($(compgen -W "$words" -- "$typed"))
  [[ $files ]] || return 0
  # With no word to offer, readline's own file completion quotes and expands best.
  if ((\${#COMPREPLY[@]} == 0)); then
    compopt -o default 2>/dev/null
  else
    compopt -o filenames 2>/dev/null
    while IFS= read -r word; do COMPREPLY+=("$word"); done < <(compgen -f -- "$typed")
  fi
  return 0
}
complete -F _l2h ${commands.map((command) => command.name).join(" ")}
`;
}
