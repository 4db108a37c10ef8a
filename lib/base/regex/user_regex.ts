/** Regexes that users write, in flags, themes and rule files. Works in a browser. */
import { UserError } from "../errors/user_error.ts";

const POSIX_CLASSES: Readonly<Record<string, string>> = {
  alnum: "A-Za-z0-9",
  alpha: "A-Za-z",
  blank: " \\t",
  digit: "0-9",
  lower: "a-z",
  punct: "!-\\/:-@\\[-`{-~",
  space: "\\s",
  upper: "A-Z",
  word: "\\w",
  xdigit: "0-9A-Fa-f",
};
const LONG = 8000;
const ESCAPES: Readonly<Record<string, string>> = { "\\A": "^", "\\z": "$", "\\Z": "$" };

/** Escapes `text` so that a regex matches it as it stands. */
export function escapeRegex(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
}

/** Rewrites what Python and Rust spell differently: `(?P<name>…)`, `(?P=name)`, a leading `(?i)`, `\A`, `[:digit:]`. */
function translateRegex(pattern: string, flags = ""): { source: string; flags: string } {
  const [leading = "", inline = ""] = /^\(\?([aimsux]+)\)/.exec(pattern) ?? [];
  let source = pattern.slice(leading.length);
  if (inline.includes("x")) source = source.replace(/(\\.|\[(?:\\.|[^\]\\])*\])|\s+|#.*/g, "$1");
  source = source.replace(/\\x\{[0-9a-fA-F]+\}|\\.|\(\?P<|\(\?P=(\w+)\)|\[:(\w+):\]/g, (found, group, posix) => {
    if (found.startsWith("\\x{")) return `\\u${found.slice(2)}`;
    if (found === "(?P<") return "(?<";
    return group ? `\\k<${group}>` : (posix ? POSIX_CLASSES[posix] : ESCAPES[found]) ?? found;
  });
  const needsUnicode = /\\[pPu]\{/.test(source);
  // Unicode mode refuses the needless escapes that other dialects allow.
  if (needsUnicode) source = source.replace(/\\(.)/g, (all, c) => /[ !"#%&',:;<=>@_`~]/.test(c) ? c : all);
  return { source, flags: [...new Set(flags + inline.replace(/[aux]/g, "") + (needsUnicode ? "u" : ""))].join("") };
}

/** Compiles a user's pattern. `what` names it in an error, like "--until". */
export function compileUserRegex(pattern: string, what: string, flags = ""): RegExp {
  const translated = translateRegex(pattern, flags);
  try {
    // One that is too large for the engine fails only when it first runs.
    if (translated.source.length > LONG) new RegExp(`(?!)(?:${translated.source})`, translated.flags).test("");
    return new RegExp(translated.source, translated.flags);
  } catch (error) {
    const cause = (error as Error).message.split(": ").at(-1)?.toLowerCase();
    throw new UserError(
      `${what} is not a valid regex: ${cause} in ${pattern.length > 200 ? `${pattern.slice(0, 200)}…` : pattern}`,
      "Put a backslash before ( [ { * + or ? to match it as text.",
    );
  }
}
