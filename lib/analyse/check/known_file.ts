/** The file of accepted findings: on each line a signature, and then whatever helps a reader. Works in a browser. */
import { UserError } from "../../base/errors/user_error.ts";
import { renderText } from "../../record/terminal/screen_line.ts";
import { statementOf } from "../lines/message.ts";
import type { Finding } from "./log_check.ts";

const HEAD = "# Findings that l2h-check accepts. Only the signature at the start of a line counts.\n";

/** The signatures in the text of such a file. */
export function parseKnown(text: string, name: string): Set<string> {
  const known = new Set<string>();
  text.split(/\r*\n|\r/).forEach((line, at) => {
    const [word] = renderText(line).trim().split(/\s/);
    if (word === "" || word.startsWith("#")) return;
    if (!/^[\da-f]{10}$/.test(word)) {
      throw new UserError(`${name}:${at + 1}: the line does not begin with a signature`, "Begin a comment with #.");
    }
    known.add(word);
  });
  return known;
}

/** The text of such a file, with a line added for each finding. */
export function withAccepted(text: string, findings: readonly Finding[]): string {
  const lines = findings.map((finding) =>
    `${finding.signature}  ${finding.level.padEnd(5)}  ${statementOf(finding)}\n`
  );
  return (text === "" ? HEAD : text.replace(/[^\n]$/, "$&\n")) + lines.join("");
}
