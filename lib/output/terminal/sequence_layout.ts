/**
 * A palette as kernels/paint.ts reads it. Each token has two entries: the sequence that begins it after plain text, and
 * that after a style.
 */
export const enum Sequence {
  /** The place of its length, after the longest sequence, which sets every attribute and two true colours. */
  Length = 62,
  /** That of a number which tokens share if they look the same. It is 0 if they look plain. */
  Look = 63,
  Size = 64,
}
