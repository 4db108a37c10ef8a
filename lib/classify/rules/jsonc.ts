/** The one module that knows the JSONC parser. */
import { createScanner, type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";

export type { Node };

/** Where a text stops being JSONC, and why. */
export interface SyntaxFault {
  readonly offset: number;
  readonly cause: string;
  readonly hint?: string;
}

const CAUSES: Readonly<Record<string, readonly [cause: string, hint?: string]>> = {
  InvalidEscapeCharacter: ["a backslash that JSON does not know", "Double it in a regex: \\\\d for \\d."],
  InvalidSymbol: ["this is not JSON", 'Put keys and text in straight double quotes (").'],
  UnexpectedEndOfString: ["the closing quote is missing"],
  InvalidCharacter: ["a control character inside quotes", "Write a tab as \\t."],
  CommaExpected: ["a comma is missing before this"],
  CloseBraceExpected: ["a } is missing"],
  CloseBracketExpected: ["a ] is missing"],
  EndOfFileExpected: ["there is more after the last }"],
  ValueExpected: ["a value is missing"],
};

/** The parser calls itself for each level. */
const MOST_DEPTH = 64;

/** Where brackets are first nested too deeply; undefined if they never are. */
function tooDeepAt(text: string): number | undefined {
  const scanner = createScanner(text, true);
  for (let depth = 0; scanner.getPosition() < text.length;) {
    scanner.scan();
    const offset = scanner.getTokenOffset();
    if (text[offset] === "]" || text[offset] === "}") depth = Math.max(0, depth - 1);
    else if ((text[offset] === "[" || text[offset] === "{") && ++depth > MOST_DEPTH) return offset;
  }
}

/** Parses JSON with comments and trailing commas. The tree is undefined for a text that holds no value. */
export function parseJsonc(text: string): { readonly tree?: Node; readonly fault?: SyntaxFault } {
  const offset = tooDeepAt(text);
  if (offset !== undefined) return { fault: { offset, cause: `brackets are nested more than ${MOST_DEPTH} deep` } };
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (errors.length === 0) return { tree };
  const code = printParseErrorCode(errors[0].error);
  const [cause, hint] = CAUSES[code] ?? [code.replace(/\B[A-Z]/g, " $&").toLowerCase()];
  return { fault: { offset: errors[0].offset, cause, hint } };
}
