/** Web addresses in a log or a note, as links. No other scheme becomes one. */
import { type Child, element } from "../element.ts";
import type { Stretch } from "../log/query.ts";

const ADDRESS = /\bhttps?:\/\/(?:\[[\da-f:.]+\])?(?:[\w\-.~:/?#@!$&*+,;=%]|\([\w\-.~,%]*\))*/gi;
/** Punctuation at the end belongs to the sentence. */
const PUNCTUATION = ".,;:!?";

export function addressesIn(text: string): Stretch[] {
  if (!text.includes("://")) return [];
  return [...text.matchAll(ADDRESS)].flatMap(({ 0: found, index: start }) => {
    let end = start + found.length;
    while (PUNCTUATION.includes(text[end - 1])) end--;
    return URL.canParse(text.slice(start, end)) ? [{ start, end }] : [];
  });
}

/** It opens in a new tab, and tells that site nothing: the address of a served page is its key. */
function link(href: string): HTMLElement {
  return element("a", { href, target: "_blank", rel: "noopener noreferrer", draggable: "false" });
}

/** The text, cut at its addresses. `paint` makes the content of each stretch. */
export function withLinks(
  text: string,
  paint: (start: number, end: number) => readonly (Node | string)[] = (start, end) => [text.slice(start, end)],
  addresses: readonly Stretch[] = addressesIn(text),
): Child[] {
  let at = 0;
  const linked = addresses.flatMap(({ start, end }) => {
    const before = paint(at, start);
    const made = link(text.slice(start, at = end));
    made.append(...paint(start, end));
    return [...before, made];
  });
  return [...linked, ...paint(at, text.length)];
}
