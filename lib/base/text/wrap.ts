const STYLE = /\x1b\[[\d;]*m/g;

/** The columns that a line of help takes. Help holds no wide characters. */
export function shownLength(text: string): number {
  return text.replace(STYLE, "").length;
}

/** Breaks text at spaces to fit `width`. The first line begins with `lead`, and the others are indented as far. */
export function wrap(text: string, width: number, lead = ""): string {
  const indent = shownLength(lead);
  let wrapped = lead;
  let column = indent;
  for (const word of text.split(/\s+/).filter((word) => word !== "")) {
    const length = shownLength(word);
    const isFirst = column === indent;
    const fits = isFirst || column + 1 + length <= width;
    wrapped += (isFirst ? "" : fits ? " " : `\n${" ".repeat(indent)}`) + word;
    column = (isFirst || !fits ? indent : column + 1) + length;
  }
  return wrapped.trimEnd();
}

/** Terms with what they mean, in two columns. A term too long for the first has a line of its own. */
export function termList(rows: readonly (readonly [term: string, meaning: string])[], width: number): string {
  const lengths = rows.map(([term]) => shownLength(term));
  const column = Math.max(4, ...lengths.filter((length) => length <= width * 0.36));
  return rows.map(([term, meaning], at) =>
    lengths[at] > column
      ? `  ${term}\n${wrap(meaning, width, " ".repeat(column + 4))}`
      : wrap(meaning, width, `  ${term}${" ".repeat(column - lengths[at] + 2)}`)
  ).join("\n");
}
