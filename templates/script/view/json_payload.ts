import type { LogRecord } from "../../../lib/record/record.ts";
import type { Part } from "../../../lib/output/theme/default_styles.ts";
import { tokenClass } from "../../../lib/output/page/theme_css.ts";
import { token } from "../../../lib/output/tokens/finders/token.ts";
import { element } from "../element.ts";

const OPENING = /\{\s*"|\[\s*[{"]/g;
const PIECE = /"(?:[^"\\]|\\.)*"\s*:?|\{\s*\}|\[\s*\]|[{}[\],]|[^\s{}[\],]+/g;
const MOST_TRIES = 4;
const MOST_PAINTED_PIECES = 20_000;
const MOST_INDENT = 40;

/** The JSON that is attached to a line, or that its text holds. */
export function payloadOf({ data, text, kind }: LogRecord): string | undefined {
  if (kind === "spacer") return undefined;
  if (data !== undefined) return JSON.stringify(data);
  OPENING.lastIndex = 0;
  for (let tries = 0, match; tries < MOST_TRIES && (match = OPENING.exec(text)); tries++) {
    const json = text.slice(match.index, text.lastIndexOf(match[0][0] === "{" ? "}" : "]") + 1);
    try {
      JSON.parse(json);
      return json;
    } catch {
      // It only looked like JSON.
    }
  }
  return undefined;
}

function partOf(piece: string): Part | undefined {
  if (piece[0] === '"') return piece.endsWith(":") ? "json.key" : "json.string";
  if (piece === "true" || piece === "false" || piece === "null") return `literals.${piece}`;
  return /^-?\d/.test(piece) ? "numbers.style" : undefined;
}

/** Indents the text itself: parsing would round long numbers, and reorder or drop keys. */
export function prettyJson(json: string): HTMLElement {
  const view = element("div", "json");
  let depth = 0;
  let count = 0;
  let plain = "";
  const newLine = (): string => `\n${"  ".repeat(Math.min(depth, MOST_INDENT))}`;
  for (const [piece] of json.matchAll(PIECE)) {
    if (piece === "}" || piece === "]") plain += (depth--, newLine());
    const part = ++count < MOST_PAINTED_PIECES ? partOf(piece) : undefined;
    if (part === undefined) plain += piece;
    else {
      view.append(plain, element("span", tokenClass(token(part)), piece.trimEnd()));
      plain = "";
    }
    if (piece === "{" || piece === "[") depth++;
    if (piece === "{" || piece === "[" || piece === ",") plain += newLine();
    else if (piece.endsWith(":")) plain += " ";
  }
  view.append(plain);
  return view;
}
