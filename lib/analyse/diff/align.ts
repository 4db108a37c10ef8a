/**
 * Aligns two logs by patience: lines that each side holds once anchor the two, and what lies between is aligned in turn.
 * Myers' algorithm alone takes minutes on long logs that differ much, so it gets only what has no such line.
 */
import { diffArrays } from "diff";

/** What alignment needs of a line. */
export interface Keyed {
  /** Lines pair only if their keys are equal. */
  readonly key: number;
  /** Tells lines with one key apart, where it can. */
  readonly message: string;
}

/** Lines `a` to `aEnd` of one side, and `b` to `bEnd` of the other. */
type Range = readonly [a: number, aEnd: number, b: number, bEnd: number];
type Pair = readonly [a: number, b: number];
/** What identifies the line at a position. */
type View = (lines: readonly Keyed[], at: number) => number | string;

const MAX_DEPTH = 12;
const MAX_EDITS = 300;
const PHRASE_LINES = 8;

const byKey: View = (lines, at) => lines[at].key;
const byMessage: View = (lines, at) => lines[at].message;
/** In a log of a few messages no line is unique, but a row of them is. */
const byPhrase: View = (lines, at) => {
  let hash = 0;
  for (let step = 0; step < PHRASE_LINES; step++) {
    hash = Math.imul(hash, 0x01000193) ^ (lines[at + step]?.key ?? -1);
  }
  return hash;
};

/** The longest chain of pairs that rises on both sides. They must rise on the first already. */
function longestChain(pairs: readonly Pair[]): Pair[] {
  const ends: number[] = [];
  const previous = new Int32Array(pairs.length);
  for (const [at, pair] of pairs.entries()) {
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (pairs[ends[middle]][1] < pair[1]) low = middle + 1;
      else high = middle;
    }
    previous[at] = low > 0 ? ends[low - 1] : -1;
    ends[low] = at;
  }
  const chain: Pair[] = [];
  for (let at = ends.at(-1) ?? -1; at >= 0; at = previous[at]) chain.push(pairs[at]);
  return chain.reverse();
}

/** Where each value stands, or -1 if it stands in several places. */
function places(lines: readonly Keyed[], from: number, to: number, view: View): Map<number | string, number> {
  const found = new Map<number | string, number>();
  for (let at = from; at < to; at++) {
    const value = view(lines, at);
    found.set(value, found.has(value) ? -1 : at);
  }
  return found;
}

class Aligner {
  readonly partners: Int32Array;

  constructor(readonly left: readonly Keyed[], readonly right: readonly Keyed[]) {
    this.partners = new Int32Array(left.length).fill(-1);
  }

  align(range: Range, depth: number): void {
    let [a, aEnd, b, bEnd] = range;
    if (a === aEnd || b === bEnd) return;
    if (this.#isSame(range)) {
      while (a < aEnd) this.partners[a++] = b++;
      return;
    }
    const anchors = depth < MAX_DEPTH ? this.#anchors(range) : [];
    if (anchors.length === 0) {
      for (const [left, right] of this.#byEdits(range) ?? this.#byTurns(range)) this.partners[left] = right;
      return;
    }
    for (const [left, right] of anchors) {
      if (a < left && b < right) this.align([a, left, b, right], depth + 1);
      this.partners[left] = right;
      [a, b] = [left + 1, right + 1];
    }
    this.align([a, aEnd, b, bEnd], depth + 1);
  }

  #isSame([a, aEnd, b, bEnd]: Range): boolean {
    if (aEnd - a !== bEnd - b) return false;
    while (a < aEnd && this.left[a].key === this.right[b++].key) a++;
    return a === aEnd;
  }

  #anchors(range: Range): Pair[] {
    const unique = this.#unique(range, byKey);
    if (unique.length > 0) return unique;
    // A pid or a counter may agree by chance, so whole messages count only if most of them do.
    const shorter = Math.min(range[1] - range[0], range[3] - range[2]);
    const exact = this.#unique(range, byMessage);
    if (exact.length > shorter / 2) return exact;
    const phrases = shorter > MAX_EDITS ? this.#unique(range, byPhrase) : [];
    return phrases.length > shorter / 10 ? phrases : [];
  }

  #unique([a, aEnd, b, bEnd]: Range, view: View): Pair[] {
    const others = places(this.right, b, bEnd, view);
    const pairs: Pair[] = [];
    for (const [value, at] of places(this.left, a, aEnd, view)) {
      const other = others.get(value) ?? -1;
      if (at >= 0 && other >= 0 && this.left[at].key === this.right[other].key) pairs.push([at, other]);
    }
    return longestChain(pairs);
  }

  /** The fewest edits, if they are few. */
  #byEdits([a, aEnd, b, bEnd]: Range): Pair[] | undefined {
    const keys = (lines: readonly Keyed[]): number[] => lines.map(({ key }) => key);
    const [left, right] = [keys(this.left.slice(a, aEnd)), keys(this.right.slice(b, bEnd))];
    const edits = diffArrays(left, right, { maxEditLength: MAX_EDITS });
    if (edits === undefined) return undefined;
    const pairs: Pair[] = [];
    for (const { added, removed, count } of edits) {
      if (added) b += count;
      else if (removed) a += count;
      else for (let step = 0; step < count; step++) pairs.push([a++, b++]);
    }
    return pairs;
  }

  /** The last resort: the first time that a key comes on one side with its first time on the other, and so on. */
  #byTurns([a, aEnd, b, bEnd]: Range): Pair[] {
    const waiting = new Map<number, number[]>();
    for (let at = bEnd - 1; at >= b; at--) {
      const { key } = this.right[at];
      (waiting.get(key) ?? waiting.set(key, []).get(key)!).push(at);
    }
    const pairs: Pair[] = [];
    for (let at = a; at < aEnd; at++) {
      const other = waiting.get(this.left[at].key)?.pop();
      if (other !== undefined) pairs.push([at, other]);
    }
    return longestChain(pairs);
  }
}

/** For each line of `left`, the position of its partner in `right`, or -1. Partners keep their order. */
export function align(left: readonly Keyed[], right: readonly Keyed[]): Int32Array {
  const aligner = new Aligner(left, right);
  aligner.align([0, left.length, 0, right.length], 0);
  return aligner.partners;
}
