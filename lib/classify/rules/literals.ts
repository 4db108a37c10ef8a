/** Finds text that every match of a regex must hold, so that lines without it need not be tried. */
import { type AST, RegExpParser } from "@eslint-community/regexpp";
import { COMMON_WORDS, EDGE, FOLDED, GRAM, isSymbol, LONGEST, START } from "./folding.ts";
import { isWord } from "./folded_bytes.ts";

type Strings = readonly string[];

/** What is known of a piece of a regex. */
interface Known {
  /** All that it can match, if that is little. */
  readonly exact?: Strings;
  /** Literals of which every match holds one. */
  readonly needed?: Strings;
}

const MOST_STRINGS = 48;
const MOST_IN_A_CLASS = 8;
/** The parser calls itself for each group within a group. */
const MOST_DEPTH = 200;

const UNKNOWN = "\0";

function fold(code: number): string {
  return String.fromCharCode(FOLDED[Math.min(code, 255)]);
}

function unique(strings: Strings): Strings {
  return [...new Set(strings)];
}

/** An edge says something only beside a word, at an end of the literal. */
function tidy(literal: string): string {
  const text = literal.slice(Math.max(0, literal.lastIndexOf(START))).replaceAll(EDGE, "").slice(0, LONGEST);
  const before = literal.startsWith(EDGE) && isWord(text.charCodeAt(0)) ? EDGE : "";
  const after = literal.endsWith(EDGE) && text.length < LONGEST && isWord(text.charCodeAt(text.length - 1)) ? EDGE : "";
  return text.length < GRAM ? [...text].find(isSymbol) ?? text : before + text + after;
}

/** How seldom a line will hold the literal; 0 if it cannot be looked up. */
function worth(literal: string): number {
  if (literal.replaceAll(EDGE, "").length < GRAM) return isSymbol(literal) ? 0.5 : 0;
  let sum = 0;
  for (const character of literal) sum += character === START ? 3 : /[0 \x01]/.test(character) ? 0.2 : 1;
  return COMMON_WORDS.includes(literal.replaceAll(EDGE, "")) ? sum / 3 : sum;
}

function best(choices: readonly (Strings | undefined)[]): Strings | undefined {
  let found: Strings | undefined;
  let most = 0;
  for (const choice of choices) {
    const literals = unique(choice?.map(tidy) ?? [""]);
    const score = Math.min(...literals.map(worth)) - literals.length / 1000;
    if (score > most) [found, most] = [literals, score];
  }
  return found;
}

function product(heads: Strings, tails: Strings): Strings | undefined {
  if (heads.length * tails.length > MOST_STRINGS) return undefined;
  return unique(heads.flatMap((head) => tails.map((tail) => head + tail)));
}

function ofSequence(elements: readonly AST.Element[]): Known {
  const choices: (Strings | undefined)[] = [];
  let run: Strings = [""];
  const cut = (next: Strings): void => void (choices.push(run), run = next);
  const extend = (tails: Strings): void => {
    const longer = product(run, tails);
    if (longer === undefined) cut(tails);
    else run = longer;
  };
  for (const element of elements) {
    const { exact, needed } = ofElement(element);
    const repeated = element.type === "Quantifier" && element.min > 0 ? ofElement(element.element).exact : undefined;
    if (exact !== undefined) {
      extend(exact);
    } else if (repeated !== undefined) {
      // `a(bc)+d` holds both `abc` and `bcd`.
      extend(repeated);
      cut(repeated);
    } else {
      cut([""]);
      choices.push(needed);
    }
  }
  return { exact: choices.length === 0 ? run : undefined, needed: best([...choices, run]) };
}

function ofAlternatives(alternatives: readonly AST.Alternative[]): Known {
  const known = alternatives.map(({ elements }) => ofSequence(elements));
  const union = (key: keyof Known): Strings | undefined =>
    known.every((one) => one[key] !== undefined) ? unique(known.flatMap((one) => one[key]!)) : undefined;
  const exact = union("exact");
  return { exact: exact !== undefined && exact.length <= MOST_STRINGS ? exact : undefined, needed: union("needed") };
}

function ofClass(node: AST.CharacterClass): Strings | undefined {
  if (node.negate) return undefined;
  const members: string[] = [];
  for (const member of node.elements) {
    if (member.type === "Character") members.push(fold(member.value));
    else if (member.type === "CharacterSet" && member.kind === "digit" && !member.negate) members.push("0");
    else if (member.type !== "CharacterClassRange" || member.max.value > 127) return undefined;
    else for (let code = member.min.value; code <= member.max.value; code++) members.push(fold(code));
  }
  const distinct = unique(members);
  return distinct.length > 0 && distinct.length <= MOST_IN_A_CLASS && !distinct.includes(UNKNOWN)
    ? distinct
    : undefined;
}

function ofQuantifier({ element, min, max }: AST.Quantifier): Known {
  const { exact, needed } = ofElement(element);
  if (exact !== undefined && min === 0 && max === 1) return { exact: unique(["", ...exact]) };
  if (exact?.length === 1 && min === max && min <= LONGEST) return { exact: [exact[0].repeat(min)] };
  return { needed: min > 0 ? needed : undefined };
}

function ofElement(node: AST.Element): Known {
  switch (node.type) {
    case "Character":
      return { exact: fold(node.value) === UNKNOWN ? undefined : [fold(node.value)] };
    case "CharacterClass":
      return { exact: ofClass(node) };
    case "CharacterSet":
      return { exact: node.kind === "digit" && !node.negate ? ["0"] : undefined };
    case "Group":
      return node.modifiers ? {} : ofAlternatives(node.alternatives);
    case "CapturingGroup":
      return ofAlternatives(node.alternatives);
    case "Quantifier":
      return ofQuantifier(node);
    case "Assertion":
      if (node.kind === "start") return { exact: [START] };
      return { exact: [node.kind === "end" || node.kind === "word" && !node.negate ? EDGE : ""] };
    default:
      return {};
  }
}

function depthOf(source: string): number {
  let [depth, most] = [0, 0];
  for (const [mark] of source.matchAll(/\\.|\[(?:\\.|[^\]\\])*\]|[()]/g)) {
    if (mark === "(") most = Math.max(most, ++depth);
    else if (mark === ")") depth--;
  }
  return most;
}

/** Folded literals of which every match of `regex` holds one; undefined if there are none worth looking for. */
export function literalsOf({ source, flags }: RegExp): Strings | undefined {
  // In these modes a character can stand for others than `fold` knows, or `^` for more than the start.
  if (/[uvm]/.test(flags)) return undefined;
  if (depthOf(source) > MOST_DEPTH) return undefined;
  const { needed } = ofAlternatives(new RegExpParser().parsePattern(source).alternatives);
  // One that holds another is found only where that one is.
  return needed?.filter((literal) => !needed.some((other) => other !== literal && literal.includes(other)));
}
