import { unpack } from "../unpack/unpack.ts";
import type { ByteSource } from "../../base/streams/byte_source.ts";
import { detectPage } from "./detect_page.ts";

/** Log text cannot spell this, as its `<` is escaped, and the page's script spells it with no digit. */
const NOTE = /<aside data-row="\d/;

/** Whether a source is a page with a note in it. */
export async function holdsNotes(source: ByteSource): Promise<boolean> {
  const { isPage, chunks } = await detectPage((await unpack(source.chunks, source.name, undefined)).chunks);
  const decoder = new TextDecoder();
  let before = "";
  for await (const chunk of chunks) {
    if (!isPage) return false;
    const text = before + decoder.decode(chunk);
    if (NOTE.test(text)) return true;
    before = text.slice(-32);
  }
  return false;
}
