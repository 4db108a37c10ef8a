/** The browser's own selection, as places in the log. */
import { firstWhere } from "../first_where.ts";
import type { Log, Rows } from "../log/page_log.ts";

/** A place in a row's text. `Infinity` is its end. */
export interface TextPlace {
  readonly row: number;
  readonly column: number;
}

export interface TextRange {
  readonly start: TextPlace;
  readonly end: TextPlace;
}

function closest(node: Node, selector: string): HTMLElement | null {
  return (node instanceof Element ? node : node.parentElement)?.closest(selector) ?? null;
}

/** The text of `container` that lies before a point; all or none of it if the point is outside. */
function textBefore(container: Node, node: Node, offset: number): string {
  const range = new Range();
  range.selectNodeContents(container);
  const side = range.comparePoint(node, offset);
  if (side === 0) range.setEnd(node, offset);
  return side < 0 ? "" : range.toString();
}

function placeOf(log: Log, node: Node, offset: number): TextPlace {
  const holder = closest(node, "[data-row]:not(aside)");
  if (holder !== null) {
    const text = holder.querySelector(".text, .cells");
    return { row: Number(holder.dataset.row), column: text ? textBefore(text, node, offset).length : Infinity };
  }
  const chunk = closest(node, ".chunk");
  if (chunk !== null) {
    const child = chunk.children[offset];
    return placeOf(log, child ?? chunk.lastElementChild!, child ? 0 : chunk.lastElementChild!.childNodes.length);
  }
  const point = new Range();
  point.setStart(node, offset);
  const isAfterPoint = (source: Node): boolean => point.comparePoint(source, source.childNodes.length) >= 0;
  // A chunk that is not drawn shows its plain text, and a point may also lie between chunks or outside the log.
  const plain = log.chunks[firstWhere(log.chunks.length, (at) => isAfterPoint(log.chunks[at].source))];
  if (plain === undefined) return { row: log.size - 1, column: Infinity };
  const lines = textBefore(plain.source, node, offset).split("\n");
  return { row: Math.min(log.size - 1, plain.start + lines.length - 1), column: lines.at(-1)!.length };
}

/** What is selected of the log's text. Words within one comment, or outside the log, are not. */
export function selectedText(log: Log): TextRange | undefined {
  const selection = getSelection();
  if (!selection?.rangeCount || selection.isCollapsed || log.size === 0) return undefined;
  const [first, last] = [selection.getRangeAt(0), selection.getRangeAt(selection.rangeCount - 1)];
  if (!first.intersectsNode(log.root) || closest(first.commonAncestorContainer, ".extra, .headers")) return undefined;
  const start = placeOf(log, first.startContainer, first.startOffset);
  const end = placeOf(log, last.endContainer, last.endOffset);
  // A triple click ends at the start of the next line, which is behind its stamp if that is not shown.
  const stamp = closest(last.endContainer, ".row")?.querySelector(".text > .stamp:first-child");
  const isAtStart = end.column === 0 || stamp?.previousSibling === null && end.column <= stamp.textContent!.length;
  return { start, end: isAtStart && end.row > start.row ? { row: end.row - 1, column: Infinity } : end };
}

export function rowsOf({ start, end }: TextRange): Rows {
  return { first: start.row, last: end.row };
}

function pointAt(row: HTMLElement, column: number): [Node, number] {
  const text = row.querySelector(".text, .cells") ?? row;
  const walker = document.createTreeWalker(text, NodeFilter.SHOW_TEXT);
  for (let node = walker.nextNode(); node instanceof Text; node = walker.nextNode()) {
    if (column < node.length) return [node, column];
    column -= node.length;
  }
  return [text, text.childNodes.length];
}

/** Selects the same text again, after its rows were drawn anew. */
export function reselect({ start, end }: TextRange, rowElement: (row: number) => HTMLElement | undefined): void {
  const [first, last] = [rowElement(start.row), rowElement(end.row)];
  if (first && last) getSelection()?.setBaseAndExtent(...pointAt(first, start.column), ...pointAt(last, end.column));
}
