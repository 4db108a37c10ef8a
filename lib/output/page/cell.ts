/** What the library's cell callback is given, and what it gives back. */
import type { LogRecord } from "../../record/record.ts";

/** One cell of a table, about to be written. */
export interface Cell {
  /** The column's name or template, as it was given. */
  readonly column: string;
  /** What the cell would show. */
  readonly text: string;
  readonly record: LogRecord;
}

/** What a cell shows instead. */
export interface CellChange {
  readonly text?: string;
  /** CSS declarations for its colours and font, like `color: red; font-weight: bold`. */
  readonly style?: string;
}

/** Called for each cell of each line. Returning nothing leaves the cell as it is. */
export type CellCallback = (cell: Cell) => CellChange | undefined | void;
