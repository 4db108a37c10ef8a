const NUMBER = /^[+-]?(?:\d+(?:[.,]\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
/** What a spreadsheet takes for the start of a formula. It shows a lone sign as text. */
const FORMULA = /^(?:\s*[=＝]|[+\-@＋－＠].|[\t\r])/s;
/** A semicolon is quoted too, since it parts the columns in many locales. */
const NEEDS_QUOTES = { ",": /[",;\r\n]/, "\t": /["\t\r\n]/ } as const;

/** What parts the cells of a row. */
export type Separator = keyof typeof NEEDS_QUOTES;

/** One cell, by RFC 4180. An apostrophe goes before text that a spreadsheet would run. */
export function csvCell(value: string | number | undefined, separator: Separator): string {
  if (typeof value !== "string") return value === undefined ? "" : `${value}`;
  const text = FORMULA.test(value) && !NUMBER.test(value) ? `'${value}` : value;
  return NEEDS_QUOTES[separator].test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
