/** The `symbols` section of a rule file: how traces spell addresses. docs/symbols.md describes it. */
import { UserError } from "../../base/errors/user_error.ts";
import type { Pattern } from "./rule_set.ts";
import { groupNames, pattern, type Pieces, word } from "./rule_shapes.ts";
import { boolean, list, object, refine, type Shape, string } from "./shape.ts";

interface SymbolRule {
  readonly regex: Pattern;
  readonly example?: readonly string[];
}

/** It finds a group `address`, or else `function` and `offset`, perhaps with `size` and `module`. */
export interface AddressRule extends SymbolRule {
  /** It is where a call returns to, so the place of interest is the call before it. */
  readonly returns?: boolean;
}

/** It finds what tells one build from another: a group `sha256`, or a `text` that the ELF file holds at `symbol`. */
export interface BuildRule extends SymbolRule {
  readonly symbol?: string;
}

/** Plain JSON, so that the build can prepare it. */
export interface SymbolsSection {
  readonly addresses?: readonly AddressRule[];
  readonly builds?: readonly BuildRule[];
  /** Each finds the `offset` by which the code was moved from where it was linked. */
  readonly moves?: readonly SymbolRule[];
}

/** A rule whose regex has all the groups of one of the sets that `choices` gives. */
function withGroups<Rule extends SymbolRule>(shape: Shape<Rule>, choices: (rule: Rule) => string[][]): Shape<Rule> {
  return refine(shape, (rule) => {
    const names = groupNames(rule.regex);
    if (choices(rule).some((set) => set.every((name) => names.includes(name)))) return rule;
    const wanted = choices(rule).map((set) => set.map((name) => `(?<${name}>…)`).join(" and ")).join(", or ");
    throw new UserError(`the regex of this rule needs ${wanted}`);
  });
}

export function symbolsSection(pieces: Pieces): Shape<SymbolsSection> {
  const keys = { regex: pattern(pieces), example: list(string) };
  const address = object({ ...keys, returns: boolean }, ["regex"]);
  const build = object({ ...keys, symbol: word }, ["regex"]);
  return object({
    addresses: list(withGroups(address, () => [["address"], ["function", "offset"]])),
    builds: list(withGroups(build, ({ symbol }) => [[symbol === undefined ? "sha256" : "text"]])),
    moves: list(withGroups(object(keys, ["regex"]), () => [["offset"]])),
  });
}
