import { narrow } from "../lines/wide_text.ts";
import { unpack } from "../unpack/unpack.ts";
import type { ByteSource } from "../../base/streams/byte_source.ts";
import { detectPage } from "./detect_page.ts";

/** Log text cannot spell this, as its `<` is escaped, and the page's script spells it with no digit. */
const NOTE = /<aside data-row="\d/;

async function isPageWithNotes(file: ByteSource): Promise<boolean> {
  const { isPage, chunks } = await detectPage((await narrow(file.chunks, undefined)).chunks);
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

/** Whether a source is, or holds, a page with a note in it. */
export async function holdsNotes(source: ByteSource): Promise<boolean> {
  for await (const file of unpack(source)) if (await isPageWithNotes(file)) return true;
  return false;
}
