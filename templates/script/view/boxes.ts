import { firstWhere } from "../first_where.ts";
import type { Chunk } from "../log/chunk.ts";
import type { Filter } from "../log/filter.ts";

/** A stretch of the log on the screen: one drawn chunk, or the `<pre>` that stands in for some that are not. */
export interface Box {
  readonly element: HTMLElement;
  readonly chunks: readonly Chunk[];
}

/** Browsers cap an element's height, some near 17,000,000 device pixels. The boxes of a longer log shrink. */
const MOST_HEIGHT = 5_000_000;
/** Each box costs time in every frame. Past this many, one stands in for all its neighbours. */
const MOST_BOXES = 800;

/** Gives the chunks that are not drawn about the room that they would take. */
export class Boxes {
  /** Whether all text has a box of its own, where the browser's find sees it. */
  isComplete = true;
  readonly #chunks: readonly Chunk[];
  readonly #filter: Filter;
  readonly #lineHeight: number;
  #boxes: readonly Box[] = [];
  #heights = new Map<HTMLElement, number>();

  constructor(chunks: readonly Chunk[], filter: Filter, lineHeight: number) {
    this.#chunks = chunks;
    this.#filter = filter;
    this.#lineHeight = lineHeight;
  }

  /** The chunks that show any row. */
  filled(): Chunk[] {
    return this.#chunks.filter(({ index }) => this.#filter.chunkCounts[index] > 0);
  }

  /** Call it when the filter, or what is drawn, has changed. */
  arrange(viewOf: (chunk: Chunk) => HTMLElement | undefined): void {
    const { chunkCounts, count } = this.#filter;
    const filled = this.filled();
    const rowHeight = Math.min(this.#lineHeight, MOST_HEIGHT / count);
    const boxes: { element: HTMLElement; chunks: Chunk[] }[] = [];
    const heights = new Map<HTMLElement, number>();
    this.isComplete = filled.length <= MOST_BOXES;
    for (const chunk of filled) {
      const view = viewOf(chunk);
      const joins = !this.isComplete && view === undefined && boxes.length > 0 && heights.has(boxes.at(-1)!.element);
      if (!joins) boxes.push({ element: view ?? chunk.source, chunks: [] });
      const { element, chunks } = boxes.at(-1)!;
      chunks.push(chunk);
      if (view === undefined) heights.set(element, (heights.get(element) ?? 0) + chunkCounts[chunk.index] * rowHeight);
    }
    for (const element of this.#heights.keys()) if (!heights.has(element)) element.removeAttribute("style");
    for (const [element, height] of heights) {
      if (height !== this.#heights.get(element)) element.style.cssText = `display:block;height:${Math.ceil(height)}px`;
    }
    [this.#boxes, this.#heights] = [boxes, heights];
  }

  /** The box at a height in the window, or the nearest. */
  at(y: number): Box | undefined {
    const boxes = this.#boxes;
    return boxes[firstWhere(boxes.length - 1, (at) => boxes[at].element.getBoundingClientRect().bottom > y)];
  }

  /** About which row of a box that is not drawn lies at a height in the window. */
  guessRow({ element, chunks }: Box, y: number): number {
    const { top, height } = element.getBoundingClientRect();
    // The browser's own find scrolls within a box that is too small for its text.
    const share = element.scrollTop > 0 ? (y - top + element.scrollTop) / element.scrollHeight : (y - top) / height;
    const place = Math.max(0, Math.min(share, 1 - 1e-9)) * chunks.length;
    const { start, end } = chunks[Math.floor(place)];
    return start + Math.floor(place % 1 * (end - start));
  }
}
