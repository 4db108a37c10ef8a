/** Where a control character or an escape sequence leaves the cursor within its row. */

const TAB_STOP = 8;

/** The column after `control`, counted from 0; undefined if it is no move along the row. */
export function columnAfter(column: number, control: string): number | undefined {
  if (control === "\r") return 0;
  if (control === "\b") return Math.max(0, column - 1);
  if (control === "\t") return column + TAB_STOP - column % TAB_STOP;
  const [, digits, final] = /^\x1b\[(\d*)([CDG`a])$/.exec(control) ?? [];
  if (final === undefined) return undefined;
  const count = Number(digits) || 1;
  return final === "D" ? Math.max(0, column - count) : final === "C" || final === "a" ? column + count : count - 1;
}
