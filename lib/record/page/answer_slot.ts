/**
 * The room before a page's log for its answer. A page is written as a stream, so the room is left blank, and a writer
 * that can go back in its file fills it at the end. Works in a browser.
 */

export const ANSWER_ID = "answer";
export const SLOT_START = `<div id="${ANSWER_ID}">`;
const SLOT_BYTES = 2000;

/** The slot's content: this markup and then spaces, or only spaces if it does not fit. */
export function slotContent(markup: string): string {
  const spare = SLOT_BYTES - new TextEncoder().encode(markup).length;
  return spare < 0 ? " ".repeat(SLOT_BYTES) : markup + " ".repeat(spare);
}

/** The byte at which the slot's content begins, in a page that begins with `head`. */
export function slotPlace(head: Uint8Array): number | undefined {
  const before = `</script>\n</head><body>${SLOT_START}`;
  // One character a byte, so that places in the text are places in the file.
  const at = new TextDecoder("latin1").decode(head).indexOf(before);
  return at < 0 ? undefined : at + before.length;
}
