/** Whether a folded byte can be part of a word. */
export function isWord(folded: number): boolean {
  return folded >= 0x61 && folded <= 0x7a || folded === 0x30 || folded === 0x5f;
}
