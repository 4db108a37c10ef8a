/** Cuts a line, or a record of several lines, into fields. */
import type { FieldsRule } from "./rules/rule_set.ts";
import { Matcher, type Watch } from "./matcher.ts";

type Fields = Record<string, string>;
type Part = [name: string, value: string | undefined];

/** The parts that are fields: those that matched, unless their name begins with `_`. */
export function namedFields(parts: readonly Part[]): Fields {
  return Object.fromEntries(
    parts.filter((part): part is [string, string] => part[1] !== undefined && part[0][0] !== "_"),
  );
}

/** The text inside the quotes that open at `at`, and where they end. A doubled quote stands for one. */
function quotedAt(text: string, at: number, quote: string): [value: string, end: number] | undefined {
  if (quote === "" || !text.startsWith(quote, at)) return undefined;
  let close = text.indexOf(quote, at + quote.length);
  while (close >= 0 && text.startsWith(quote, close + quote.length)) {
    close = text.indexOf(quote, close + 2 * quote.length);
  }
  if (close < 0) return undefined;
  return [text.slice(at + quote.length, close).replaceAll(quote + quote, () => quote), close + quote.length];
}

function skipSpaces(text: string, at: number, delimiter: string): number {
  while (text[at] === " " && (delimiter === " " || !text.startsWith(delimiter, at))) at++;
  return at;
}

/** The last field takes the rest. Spaces around a field are padding, and a run of them is one delimiter. */
function split(text: string, delimiter: string, count: number, quote: string): string[] | undefined {
  const values: string[] = [];
  for (let at = 0;;) {
    const isLast = values.length === count - 1;
    at = skipSpaces(text, at, delimiter);
    const [quoted, quoteEnd = at] = quotedAt(text, at, quote) ?? [];
    const end = isLast ? text.length : text.indexOf(delimiter, quoteEnd);
    if (end < 0) return undefined;
    values.push(quoted !== undefined && text.slice(quoteEnd, end).trim() === "" ? quoted : text.slice(at, end).trim());
    if (isLast) return values;
    at = end + delimiter.length;
  }
}

/** Makes the function that cuts by `rule`. It gives undefined for text that does not fit. */
export function fieldCutter(rule: FieldsRule, owner: string, watch: Watch): (text: string) => Fields | undefined {
  const { delimiter = "", names = [], quote = '"', regex } = rule;
  const matcher = regex && new Matcher([regex], `${owner}: fields`, watch);
  return (text) => {
    const match = matcher?.exec(text);
    const values = matcher === undefined ? split(text, delimiter, names.length, quote) : match?.slice(1);
    if (values === undefined) return undefined;
    return namedFields([...names.map((name, at): Part => [name, values[at]]), ...Object.entries(match?.groups ?? {})]);
  };
}
