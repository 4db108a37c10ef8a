/**
 * How a record is handed to kernels/records.ts: a row of three doubles, and some pieces of text that each end in LF.
 * A part that is as on the usual line before is left out.
 */
export const enum Row {
  /** Bits of `Has`. */
  Pieces,
  N,
  /** Microseconds, or -1. */
  T,
  Count,
}

/** The pieces, in their order. All but the text are JSON already. */
export const enum Has {
  /** All up to the number. */
  Opening = 1,
  Time = 2,
  /** All after the text. */
  Labels = 4,
  /** Without it, there is one piece, which is the whole record. */
  Text = 8,
}
