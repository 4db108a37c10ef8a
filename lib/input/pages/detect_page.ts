/** Tells a page from other input. Every command loads this, so it stays small. */
import { lookAhead } from "../../base/bytes/lookahead.ts";

/** A browser's "Save page" may put a comment after the doctype, and change the attributes of the root. */
const PAGE_START = /^\s*(?:<!doctype html>\s*)?(?:<!--[^]*?-->\s*)?<html\b[^>]*\sdata-l2h="(\d+)"/i;
const OPENINGS = ["<!doctype html", "<html"];
const HEAD_BYTES = 4096;

function headText(head: Uint8Array): string {
  return new TextDecoder().decode(head.subarray(0, HEAD_BYTES));
}

/** The format version of the page that begins with `head`; undefined if that is no page of ours. */
export function pageVersion(head: Uint8Array): number | undefined {
  const version = PAGE_START.exec(headText(head))?.[1];
  return version === undefined ? undefined : Number(version);
}

function isEnough(head: Uint8Array): boolean {
  if (head[0] !== 0x3c && head[0] !== 0xef) return true;
  const text = headText(head).toLowerCase();
  const mayBePage = head.length < 3 || OPENINGS.some((start) => text.startsWith(start) || start.startsWith(text));
  return !mayBePage || head.length >= HEAD_BYTES || /<html[^>]*>/.test(text);
}

/** Whether a stream is a page, and the whole stream again. */
export async function detectPage(
  source: AsyncIterable<Uint8Array>,
): Promise<{ readonly isPage: boolean; readonly chunks: AsyncIterable<Uint8Array> }> {
  const { head, chunks } = await lookAhead(source, isEnough);
  return { isPage: pageVersion(head) !== undefined, chunks };
}
