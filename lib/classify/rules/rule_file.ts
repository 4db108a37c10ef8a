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

/** Makes the function that gives the line and the column of an offset. */
function locator(text: string): (offset: number) => [line: number, column: number] {
  const starts = [0, ...[...text.matchAll(/\r\n?|\n/g)].map((end) => end.index + end[0].length)];
  let line = 0;
  return (offset) => {
    // Offsets are mostly asked for in order.
    if (offset < starts[line]) line = 0;
    while (offset >= starts[line + 1]) line++;
    return [line + 1, offset - starts[line] + 1];
  };
}

/** The entries of all lists, which bounds the rules and regexes of every section. */
function entriesOf(node: Node): number {
  return (node.children ?? []).reduce(
    (sum, child) => sum + entriesOf(child),
    node.type === "array" ? node.children!.length : 0,
  );
}

/** Words a fault at `offset` of a rule file as `file:line:column: cause`. */
export function faultAt(name: string, text: string, offset: number, cause: string, hint?: string): UserError {
  return new UserError(`${name}:${locator(text)(offset).join(":")}: ${cause}`, hint);
}

function piecesOf(tree: Node): Pieces {
  const isPatterns = (property: Node): boolean => property.children?.[0].value === "patterns";
  const node = tree.type === "object" ? tree.children?.find(isPatterns)?.children?.[1] : undefined;
  return node === undefined ? {} : dictionary(string)(node, '"patterns"');
}

const MOST_ENTRIES = 10_000;

let sharedPieces: Pieces | undefined;

/** Checks the text of a rule file, or of log2html's configuration. */
export function parseRuleFile(name: string, text: string): RuleFile {
  const { tree, fault } = parseJsonc(text);
  if (fault !== undefined) throw faultAt(name, text, fault.offset, fault.cause, fault.hint);
  if (tree === undefined) return {};
  if (entriesOf(tree) > MOST_ENTRIES) {
    throw new UserError(
      `${name} has too many rules`,
      "Its lists may have 10,000 entries in all. Join like rules with | in one regex.",
    );
  }
  try {
    if (isLog2htmlConfig(tree)) return readLog2htmlConfig(tree);
    sharedPieces ??= piecesOf(parseJsonc(RULE_FILES.get("general/patterns")!).tree!);
    const locate = locator(text);
    return fileShape({ ...sharedPieces, ...piecesOf(tree) }, (offset) => `line ${locate(offset)[0]}`)(
      tree,
      "a rule file",
    );
  } catch (error) {
    throw error instanceof ShapeError ? faultAt(name, text, error.offset, error.message, error.hint) : error;
  }
}
