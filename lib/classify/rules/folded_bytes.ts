/** Tests on folded bytes, which kernels/search.ts shares. */

/** Whether a folded byte can be part of a word. */
export function isWord(folded: number): boolean {
  return folded >= 0x61 && folded <= 0x7a || folded === 0x30 || folded === 0x5f;
}

/** Whether a byte is one of `#$%>`. Few lines hold one, so each can be a literal by itself. Prompts are made of them. */
export function isSymbolByte(byte: number): boolean {
  return byte >= 0x23 && byte <= 0x25 || byte === 0x3e;
}
