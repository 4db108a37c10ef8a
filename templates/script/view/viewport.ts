/**
 * Draws the chunks near the view, and leaves each other one as its plain text in a box of about the right height.
 * Drawing changes heights, so every change is made around an anchor: a row that is to stay where it is on the screen.
 */
import { firstWhere } from "../first_where.ts";
import type { Chunk } from "../log/chunk.ts";
import type { Rows } from "../log/page_log.ts";
import type { Model } from "../model.ts";
import { Signal } from "../signal.ts";
import { Boxes } from "./boxes.ts";
import type { ChunkView, RowPainter } from "./row_painter.ts";
import { reselect, selectedText } from "./text_selection.ts";

/** A row, and its distance from the top of the view. */
interface Anchor {
  readonly row: number;
  readonly y: number;
}

/** How far beyond the view rows are drawn while the reader scrolls. */
const MARGIN = 600;
/** A longer log prints as plain text. */
const MOST_PRINTED_ROWS = 20_000;

export class Viewport {
  readonly moved = new Signal();
  /** Whether the view stays at the end of a log that grows. */
  isFollowing = false;
  /** Whether the reader has scrolled, or anything has moved the view on purpose. */
  hasMoved = false;
  readonly #model: Model;
  readonly #painter: RowPainter;
  readonly #root: HTMLElement;
  readonly #views = new Map<Chunk, ChunkView>();
  readonly #boxes: Boxes;
  readonly #lineHeight: number;
  #isStale = false;
  #isScheduled = false;
  #isPrinting = false;
  /** Where the next change is to leave the view, if not where it is. */
  #destination: Anchor | undefined = { row: 0, y: 0 };
  /** The first row that a growing log has changed since it was drawn. */
  #grownFrom = Infinity;
  /** Where the last change left the scroll bar, and how high the view was then. */
  #top = 0;
  #height = 0;

  constructor(model: Model, painter: RowPainter) {
    const { log, filter, search, notes, time, selection } = this.#model = model;
    this.#painter = painter;
    this.#root = log.root;
    this.#lineHeight = parseFloat(getComputedStyle(log.root).lineHeight);
    this.#boxes = new Boxes(log.chunks, filter, this.#lineHeight);
    for (const signal of [filter.changed, notes.changed, time.changed, painter.changed]) {
      signal.listen(() => this.redraw());
    }
    filter.extended.listen((from) => {
      this.#grownFrom = Math.min(this.#grownFrom, from);
      this.#schedule();
    });
    model.feed.changed.listen(() => this.isFollowing && this.#schedule());
    search.marked.listen(() => {
      let isAffected = log.root.querySelector("mark") !== null || search.query?.mayRunAway;
      for (const chunk of isAffected ? [] : this.#views.keys()) {
        search.query?.scan(chunk.text(), () => isAffected = true);
      }
      if (isAffected) this.redraw();
    });
    selection.changed.listen(() => {
      if (selection.rows !== undefined) [this.isFollowing, this.hasMoved] = [false, true];
      this.#markSelection();
      this.moved.emit();
    });
    log.root.addEventListener("scroll", () => this.#update(MARGIN), { passive: true });
    // Some ways of finding select text, but do not scroll to a chunk that is not drawn.
    document.addEventListener("selectionchange", () => {
      const { start, end } = selectedText(log) ?? {};
      if (start !== undefined) this.isFollowing = false;
      if (start && start.row === end?.row && this.elementOf(start.row) === undefined) this.scrollTo(start.row);
    });
    new ResizeObserver(() => this.#onResize()).observe(log.root);
    this.#schedule();
  }

  /** Whether the browser's own find sees all lines. */
  get isFindable(): boolean {
    return this.#boxes.isComplete;
  }

  /** Draws all rows anew, once the present event is dealt with. */
  redraw(): void {
    this.#isStale = true;
    this.#schedule();
  }

  /** Makes a change that moves rows, and keeps the reader's place. */
  keepPlace(change: () => void): void {
    this.#destination ??= this.#anchor();
    change();
    this.#schedule();
  }

  /** Scrolls to these rows, unless they are in view. With `isStep`, no further than it must. */
  show({ first, last }: Rows, isStep = false): void {
    const height = this.#root.clientHeight;
    const [top, bottom] = [this.#yOf(first), this.#yOf(last)];
    const [least, most] = [2 * this.#lineHeight, height - 5 * this.#lineHeight];
    if (top !== undefined && bottom !== undefined && top >= (isStep ? least : 0) && bottom <= most) return;
    const y = isStep && top !== undefined ? Math.max(least, Math.min(most, top)) : Math.round(height / 4);
    this.scrollTo(first, y);
  }

  /** Puts a row at this distance from the top of the view, or as near to that as the log's ends allow. */
  scrollTo(row: number, y: number = 2 * this.#lineHeight): void {
    this.#destination = { row, y };
    this.isFollowing = false;
    this.hasMoved = true;
    this.#schedule();
  }

  /** Puts a row where the eye falls first, with what led to it above. */
  open(row: number): void {
    this.scrollTo(row, Math.round(this.#root.clientHeight / 3));
  }

  /** Goes to the end, and stays there until the reader scrolls away or selects something. */
  follow(): void {
    this.isFollowing = true;
    this.#top = 0;
    this.#schedule();
  }

  /** The first and the last row in view. */
  rowsInView(): Rows | undefined {
    const [first, last] = [this.#rowAt(1), this.#rowAt(this.#root.clientHeight - 1)];
    return first && last && { first: first.row, last: last.row };
  }

  /** The element of a row, if it is drawn. */
  elementOf(row: number): HTMLElement | undefined {
    return this.#views.get(this.#model.log.chunkOf(row))?.rows.get(row);
  }

  /** Paper has no view, so all rows are drawn. */
  setPrinting(isPrinting: boolean): void {
    if (isPrinting) this.#destination ??= this.#anchor();
    this.#isPrinting = isPrinting;
    const drawsAll = isPrinting && this.#model.filter.count <= MOST_PRINTED_ROWS;
    this.#root.classList.toggle("all-drawn", drawsAll);
    if (isPrinting) this.#drawOnly(new Set(drawsAll ? this.#boxes.filled() : []));
    else this.#schedule();
  }

  #schedule(): void {
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    queueMicrotask(() => {
      this.#isScheduled = false;
      // What is in view comes first. The margin can wait for the next frame.
      this.#update(0);
      requestAnimationFrame(() => setTimeout(() => this.#update(MARGIN)));
    });
  }

  /** A selected line that was in view stays there, whatever takes its room. */
  #onResize(): void {
    const row = this.#model.selection.rows?.first;
    const y = row === undefined ? undefined : this.#yOf(row);
    const most = this.#root.clientHeight - 5 * this.#lineHeight;
    const hasShrunk = this.#root.clientHeight < this.#height;
    if (hasShrunk && y !== undefined && y < this.#height && y > most) this.#destination ??= { row: row!, y: most };
    this.#height = this.#root.clientHeight;
    this.#update(MARGIN);
  }

  /** Scrolling up leaves the end of a growing log, and scrolling down to it goes on with it. */
  #noteScroll(isAtEnd: boolean): void {
    const way = this.#root.scrollTop - this.#top;
    if (Math.abs(way) < 1) return;
    this.hasMoved = true;
    if (way < 0 && !isAtEnd) this.isFollowing = false;
    else if (way > 0 && isAtEnd && this.#destination === undefined) this.isFollowing = !this.#model.log.isFinished;
  }

  #update(margin: number): void {
    if (this.#isPrinting) return;
    const { log, filter } = this.#model;
    const root = this.#root;
    const touchesEnd = root.scrollTop + root.clientHeight >= root.scrollHeight - 2;
    this.#noteScroll(touchesEnd);
    const hasGrown = this.#grownFrom < Infinity;
    const isAtTop = !this.isFollowing && this.#destination === undefined && root.scrollTop === 0;
    const isAtEnd = this.isFollowing ||
      this.#destination === undefined && !this.#isStale && !hasGrown && root.scrollTop > 0 && touchesEnd;
    const place = (isAtEnd ? { row: log.size - 1, y: 0 } : this.#destination ?? this.#anchor()) ?? { row: 0, y: 0 };
    const row = isAtTop ? filter.nextShown(0, 1) : filter.nextShown(place.row, 1) ?? filter.nextShown(place.row, -1);
    const y = isAtTop ? 0 : place.y;
    const held = selectedText(log);
    const mustPlace = this.#isStale || hasGrown || this.isFollowing || this.#destination !== undefined;
    this.#keepOnly(new Set(this.#isStale ? [] : [...this.#views.keys()].filter(({ end }) => end <= this.#grownFrom)));
    [this.#destination, this.#isStale, this.#grownFrom] = [undefined, false, Infinity];

    const wanted = row === undefined ? new Set<Chunk>() : this.#chunksAround({ row, y }, margin);
    // A selection lasts only as long as the elements at its ends.
    const ends = held === undefined ? [] : [held.start, held.end].map((end) => log.chunkOf(end.row));
    const isSelectionLost = ends.some((chunk) => !this.#views.has(chunk));
    for (const chunk of ends) if (filter.chunkCounts[chunk.index] > 0) wanted.add(chunk);
    if (mustPlace || [...wanted].some((chunk) => !this.#views.has(chunk))) {
      this.#drawOnly(wanted);
      if (held !== undefined && isSelectionLost) reselect(held, (row) => this.elementOf(row));
      // Most browsers have kept the place by now. Scrolling again would stop a scroll that is under way.
      const off = isAtEnd ? root.scrollHeight : isAtTop || row === undefined ? -root.scrollTop : this.#yOf(row)! - y;
      if (Math.abs(off) >= 1) root.scrollTop += off;
    }
    this.#top = root.scrollTop;
    this.moved.emit();
  }

  /** No row is lower than one line, so counting rows finds enough chunks without measuring any. */
  #chunksAround({ row, y }: Anchor, margin: number): Set<Chunk> {
    const { log, filter } = this.#model;
    const height = this.#root.clientHeight;
    const chunks = new Set<Chunk>();
    const walk = (step: 1 | -1, pixels: number): number => {
      for (
        let at: number | undefined = row;
        at !== undefined && pixels > -this.#lineHeight;
        at = filter.nextShown(at + step, step)
      ) {
        chunks.add(log.chunkOf(at));
        pixels -= this.#lineHeight;
      }
      return Math.max(0, pixels);
    };
    // Near one end of the log, the view shows more of the other side.
    const unused = walk(1, height - y + margin);
    const spare = walk(-1, y + margin + unused);
    if (spare > 0) walk(1, height - y + margin + spare);
    return chunks;
  }

  #keepOnly(wanted: ReadonlySet<Chunk>): void {
    for (const [chunk, view] of this.#views) {
      if (wanted.has(chunk)) continue;
      if (view.element.contains(document.activeElement)) this.#root.focus({ preventScroll: true });
      view.element.remove();
      chunk.source.classList.remove("drawn");
      this.#views.delete(chunk);
    }
  }

  #drawOnly(wanted: ReadonlySet<Chunk>): void {
    this.#keepOnly(wanted);
    for (const chunk of wanted) {
      if (this.#views.has(chunk)) continue;
      const view = this.#painter.paint(chunk);
      chunk.source.after(view.element);
      chunk.source.classList.add("drawn");
      this.#views.set(chunk, view);
    }
    this.#boxes.arrange((chunk) => this.#views.get(chunk)?.element);
    this.#markSelection();
  }

  #markSelection(): void {
    const { first, last } = this.#model.selection.rows ?? { first: 0, last: -1 };
    for (const view of this.#views.values()) {
      for (const [row, element] of view.rows) element.classList.toggle("selected", row >= first && row <= last);
    }
  }

  #yOf(row: number): number | undefined {
    const element = this.elementOf(row);
    return element && element.getBoundingClientRect().top - this.#root.getBoundingClientRect().top;
  }

  /** The selected row if it is in view, else any drawn row in view, else a guess from the plain text in the middle. */
  #anchor(): Anchor | undefined {
    const height = this.#root.clientHeight;
    const row = this.#model.selection.rows?.first;
    const y = row === undefined ? undefined : this.#yOf(row);
    if (y !== undefined && y >= 0 && y < height) return { row: row!, y };
    const edges = [this.#rowAt(0), this.#rowAt(height - 1)];
    return edges.find((edge) => edge !== undefined && this.elementOf(edge.row)) ?? this.#rowAt(height / 2);
  }

  #rowAt(y: number): Anchor | undefined {
    const origin = this.#root.getBoundingClientRect().top;
    const box = this.#boxes.at(origin + y);
    if (box === undefined) return undefined;
    const view = this.#views.get(box.chunks[0]);
    if (view === undefined) return { row: this.#boxes.guessRow(box, origin + y), y };
    const rows = [...view.rows];
    const [row] = rows[firstWhere(rows.length - 1, (at) => rows[at][1].getBoundingClientRect().bottom > origin + y)];
    return { row, y: this.#yOf(row)! };
  }
}
