/** The keys of a rule file, and the step from its text to their checked values. */
import { UserError } from "../../base/errors/user_error.ts";
import { RULE_FILES } from "./built_in.ts";
import { checkSection } from "./check_section.ts";
import { redactSection } from "./redact_section.ts";
import { type Node, parseJsonc } from "./jsonc.ts";
import { pageSection, tableSection } from "./layout_section.ts";
import { isLog2htmlConfig, readLog2htmlConfig } from "./log2html_config.ts";
import { fields, level, pattern, type Pieces, rule, stamp, word } from "./rule_shapes.ts";
import { boolean, dictionary, list, object, refine, ShapeError, string, type ValueOf } from "./shape.ts";
import { symbolsSection } from "./symbols_section.ts";
import { timingSection } from "./timing_section.ts";

// deno-lint-ignore explicit-function-return-type -- the type of a rule file is derived from this shape
function fileShape(pieces: Pieces, placeOf: (offset: number) => string) {
  return object({
    $schema: string,
    description: string,
    extends: list(refine(word, (name, _, node) => ({ name, offset: node.offset }))),
    patterns: dictionary(string),
    rules: list(rule(pieces, placeOf)),
    levels: dictionary(level),
    classes: dictionary(string),
    defaultClass: word,
    stamped: boolean,
    console: boolean,
    stamp: stamp(pieces),
    fields: fields(pieces),
    headers: dictionary(string),
    page: pageSection,
    table: tableSection,
    timing: timingSection,
    check: checkSection(pattern(pieces, true), pattern(pieces)),
    redact: redactSection(pieces),
    symbols: symbolsSection(pieces),
  });
}

/** A checked rule file. docs/rules.md describes each key. */
export type RuleFile = ValueOf<ReturnType<typeof fileShape>>;

function lineAndColumn(text: string, offset: number): [line: number, column: number] {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  return [lines.length, lines.at(-1)!.length + 1];
}

/** Words a fault at `offset` of a rule file as `file:line:column: cause`. */
export function faultAt(name: string, text: string, offset: number, cause: string, hint?: string): UserError {
  return new UserError(`${name}:${lineAndColumn(text, offset).join(":")}: ${cause}`, hint);
}

function piecesOf(tree: Node): Pieces {
  const isPatterns = (property: Node): boolean => property.children?.[0].value === "patterns";
  const node = tree.type === "object" ? tree.children?.find(isPatterns)?.children?.[1] : undefined;
  return node === undefined ? {} : dictionary(string)(node, '"patterns"');
}

let sharedPieces: Pieces | undefined;

/** Checks the text of a rule file, or of log2html's configuration. */
export function parseRuleFile(name: string, text: string): RuleFile {
  const { tree, fault } = parseJsonc(text);
  if (fault !== undefined) throw faultAt(name, text, fault.offset, fault.cause, fault.hint);
  if (tree === undefined) return {};
  try {
    if (isLog2htmlConfig(tree)) return readLog2htmlConfig(tree);
    sharedPieces ??= piecesOf(parseJsonc(RULE_FILES.get("general/patterns")!).tree!);
    return fileShape({ ...sharedPieces, ...piecesOf(tree) }, (offset) => `line ${lineAndColumn(text, offset)[0]}`)(
      tree,
      "a rule file",
    );
  } catch (error) {
    throw error instanceof ShapeError ? faultAt(name, text, error.offset, error.message, error.hint) : error;
  }
}
