import prepared from "../../../build/default-symbols.txt" with { type: "text" };
import { limitRegex } from "../../base/regex/limited_regex.ts";
import type { Pattern } from "../../classify/rules/rule_set.ts";
import type { SymbolsSection } from "../../classify/rules/symbols_section.ts";

/** A place in the code, as a line gives it: by an offset into a function, or by a bare address. */
export interface Mention {
  readonly spelling: string;
  /** The offset if there is a `function`, and else the address. */
  readonly value: bigint;
  readonly function?: string;
  /** The size of that function in the build that ran. */
  readonly size?: bigint;
  readonly module?: string;
  readonly returns: boolean;
}

/** What a line says of the build that runs: how its ELF file's hash begins, or a text that it holds at a symbol. */
export type BuildMark = { readonly sha256: string } | { readonly symbol: string; readonly text: string };

type Groups = Readonly<Record<string, string | undefined>>;
type Compiled<Rule> = Omit<Rule, "regex"> & { readonly regex: RegExp };

/** The value of hex digits, with or without `0x`; undefined for any other text. */
export function parseHex(text: string | undefined): bigint | undefined {
  const digits = /^(?:0x)?([0-9a-f]{1,16})$/i.exec(text ?? "")?.[1];
  return digits === undefined ? undefined : BigInt(`0x${digits}`);
}

function compiled<Rule extends { readonly regex: Pattern }>(rules: readonly Rule[], flag = ""): Compiled<Rule>[] {
  return rules.map((rule) => {
    const regex = new RegExp(rule.regex.source, rule.regex.flags + flag);
    return { ...rule, regex: limitRegex(regex, 'a regex of "symbols"') };
  });
}

function mentionOf(groups: Groups, returns: boolean): Mention | undefined {
  const { address, function: name, offset, size, module } = groups;
  const value = parseHex(name === undefined ? address : offset);
  if (value === undefined) return undefined;
  const spelling = name === undefined ? address! : `${name}+${offset}${size === undefined ? "" : `/${size}`}`;
  return { spelling, value, function: name, size: parseHex(size), module, returns };
}

/** Reads what the `symbols` rules find in a line. */
export class TraceReader {
  readonly #addresses: Compiled<NonNullable<SymbolsSection["addresses"]>[number]>[];
  readonly #builds: Compiled<NonNullable<SymbolsSection["builds"]>[number]>[];
  readonly #moves: readonly { readonly regex: RegExp }[];

  /** Users' `sections` go before the built-in ones. */
  constructor(sections: readonly SymbolsSection[] = []) {
    const all: readonly SymbolsSection[] = [...sections, ...JSON.parse(prepared)];
    this.#addresses = compiled(all.flatMap(({ addresses }) => addresses ?? []), "g");
    this.#builds = compiled(all.flatMap(({ builds }) => builds ?? []));
    this.#moves = compiled(all.flatMap(({ moves }) => moves ?? []));
  }

  /** The places that a line names, in its own order. */
  mentions(text: string): Mention[] {
    const found: { readonly start: number; readonly end: number; readonly mention: Mention }[] = [];
    for (const { regex, returns = false } of this.#addresses) {
      for (let match; (match = regex.exec(text)) !== null;) {
        const [start, end] = [match.index, regex.lastIndex];
        if (start === end) regex.lastIndex++;
        const mention = mentionOf(match.groups!, returns);
        if (mention && found.every((other) => other.end <= start || other.start >= end)) {
          found.push({ start, end, mention });
        }
      }
    }
    return found.sort((a, b) => a.start - b.start).map(({ mention }) => mention);
  }

  build(text: string): BuildMark | undefined {
    for (const { regex, symbol } of this.#builds) {
      const groups: Groups | undefined = regex.exec(text)?.groups;
      if (symbol !== undefined && groups?.text) return { symbol, text: groups.text };
      if (groups?.sha256) return { sha256: groups.sha256.toLowerCase() };
    }
  }

  /** How far a line says that the code was moved. */
  move(text: string): bigint | undefined {
    for (const { regex } of this.#moves) {
      const offset = regex.exec(text)?.groups?.offset;
      if (offset !== undefined) return parseHex(offset);
    }
  }
}
