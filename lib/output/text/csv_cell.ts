const NUMBER = String.raw`[+-]?(?:\d+(?:[.,]\d*)?|\.\d+)(?:e[+-]?\d+)?`;
const IS_NUMBER = new RegExp(`^${NUMBER}$`, "i");
/** What a spreadsheet takes for the start of a formula. It shows a lone sign as text. */
const FORMULA = /^(?:\s*[=＝]|[+\-@＋－＠].|[\t\r])/s;
/** A semicolon is quoted too, since it parts the columns in many locales. */
const NEEDS_QUOTES = { ",": /[",;\r\n]/, "\t": /["\t\r\n]/ } as const;
/** Controls that would drive the terminal on which the table is shown. */
const CONTROLS = /[\0-\x08\v\f\x0e-\x1f\x7f-\x9f]/g;

/** What parts the cells of a row. */
export type Separator = keyof typeof NEEDS_QUOTES;

/** A spreadsheet that expects another separator overlooks our quotes, and begins a cell after each one of its own. */
function innerFormula(separators: string): RegExp {
  const end = `[${separators}]`;
  return new RegExp(String.raw`${end}(?=[ "]*[=＝]|"*(?!${NUMBER}(?:${end}|$))[+\-@＋－＠](?!${end}).)`, "gis");
}

const INNER_FORMULA = { ",": innerFormula(";\t\r\n"), "\t": innerFormula(";,\t\r\n") } as const;

/** One cell, by RFC 4180. An apostrophe goes before text that a spreadsheet would run. */
export function csvCell(value: string | number | undefined, separator: Separator): string {
  if (typeof value !== "string") return value === undefined ? "" : `${value}`;
  const inner = value.replace(CONTROLS, "?").replace(INNER_FORMULA[separator], "$&'");
  const text = FORMULA.test(value) && !IS_NUMBER.test(value) ? `'${inner}` : inner;
  return NEEDS_QUOTES[separator].test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
