/** What the word machine and the scanner agree on. */
export const enum Machine {
  /** The state between words and symbols. */
  Start = 0,
  /** As a step: not worked out yet. Filling a new table with it costs nothing. */
  Unknown = 0,
  /** No UTF-8 has this byte. Its step is the length of the word or symbol that has been read. */
  Length = 0xff,
  /** States are so far apart. At 256, the letters of all would fight over a few places in the processor's cache. */
  Row = 272,
  /** Longer words count as this long. */
  LongWord = 20,
  /** tests/output/tokens_test.ts counts them. */
  MostStates = 4096,
  /** Line ends around the text, so that a finder may look a little past either end. */
  Margin = 32,
  NoLimit = 0x3fffffff,
}
