/**
 * Compares the literals of a `LiteralTable` with folded bytes. It is also compiled into kernels/search.ts, so it keeps
 * to what AssemblyScript has.
 */
import { isSymbolByte, isWord } from "../rules/folded_bytes.ts";
import { Candidates } from "./candidates.ts";

/** The numbers that describe one literal. */
export const enum Entry {
  /** The bytes that it is looked up by, which tell it from others in its chain. */
  Key,
  Next,
  Id,
  /** The bit of its pattern among those of its rule. */
  Pattern,
  Flags,
  Length,
  /** How far it begins before the byte at which it is looked up. */
  Lead,
  /** Its bytes, four to a number. */
  Words,
  Size = Words + 4,
}

export const enum Flag {
  ForMessage = 1,
  EdgeBefore = 2,
  EdgeAfter = 4,
  /** It begins a line, or a message. */
  AtStart = 8,
}

export const enum Index {
  /** Both are few enough to stay in the processor's cache. */
  Grams = 1 << 17,
  Chains = 1 << 15,
  /** Bytes before and after the lines, so that no look at a literal leaves the array. */
  Margin = 64,
}

/** Where a table of grams has these four bytes. */
export function gramNumber(four: number): number {
  return Math.imul(four, -0x61c8864f) >>> 15;
}

/** The chain of the literals whose key this is. `kind` has the flags of one at a start, and is 0 for others. */
export function chainOf(key: number, kind: number): number {
  return Math.imul(key + kind, -0x61c8864f) >>> 17;
}

/** A literal at a start has its first eight bytes for a key, or else four, or else two. */
export function longKey(first: number, second: number): number {
  return first ^ Math.imul(second, 31);
}

export class LiteralLookup {
  readonly found: Candidates;
  /** The folded bytes. */
  view: DataView = new DataView(new ArrayBuffer(0));
  /** Where a literal's gram may end, in rising order, and then a place beyond all. */
  places: Int32Array = new Int32Array(0);
  next: number = 0;

  constructor(
    private readonly chains: Int32Array,
    private readonly entries: Int32Array,
    private readonly hasStarts: boolean,
    ruleCount: number,
  ) {
    this.found = new Candidates(ruleCount);
  }

  /**
   * Finds the literals in the line from `start` to `end`, and counts their rules. What follows its prefix begins at
   * `proper`, and its message at `message`. Go through the lines in order.
   */
  collect(start: number, proper: number, message: number, end: number): number {
    const places = this.places;
    let at = this.next;
    this.found.count = 0;
    while (places[at] < start) at++;
    for (this.next = at; places[at] < end; at++) {
      const place = places[at];
      const four = this.view.getInt32(place - 3, true);
      const barred = place < message ? Flag.ForMessage | Flag.AtStart : Flag.AtStart;
      this.visit(four, place, 0, barred);
      this.visit(four >> 8, place, 0, barred);
      if (isSymbolByte(four >> 24)) this.visit(four >> 24, place, 0, Flag.AtStart);
    }
    if (!this.hasStarts) return this.found.count;
    this.collectFrom(start, Flag.AtStart);
    if (proper > start) this.collectFrom(proper, Flag.AtStart);
    this.collectFrom(message, Flag.AtStart | Flag.ForMessage);
    return this.found.count;
  }

  private collectFrom(start: number, flags: number): void {
    const four = this.view.getInt32(start, true);
    this.visit(longKey(four, this.view.getInt32(start + 4, true)), start, flags, Flag.AtStart | Flag.ForMessage);
    this.visit(four, start, flags, Flag.AtStart | Flag.ForMessage);
    this.visit(four & 0xffff, start, flags, Flag.AtStart | Flag.ForMessage);
  }

  /** Adds the literals with this key that stand at `place`, and have just `flags` among those in `mask`. */
  private visit(key: number, place: number, flags: number, mask: number): void {
    // Most chains are empty, and this much is small enough to be compiled in place.
    const first = this.chains[chainOf(key, flags)];
    if (first !== 0) this.walk(first, key, place, flags, mask);
  }

  private walk(first: number, key: number, place: number, flags: number, mask: number): void {
    const entries = this.entries;
    for (let entry = first; entry !== 0; entry = entries[entry + Entry.Next]) {
      if (entries[entry + Entry.Key] !== key || (entries[entry + Entry.Flags] & mask) !== flags) continue;
      if (this.isAt(entry, place - entries[entry + Entry.Lead])) {
        this.found.add(entries[entry + Entry.Id], entries[entry + Entry.Pattern]);
      }
    }
  }

  /** Whether the entry's literal stands at `from`. None holds a line end, so it cannot reach into another line. */
  private isAt(entry: number, from: number): boolean {
    const entries = this.entries;
    const view = this.view;
    const length = entries[entry + Entry.Length];
    for (let at = 0; at < length; at += 4) {
      const differing = view.getInt32(from + at, true) ^ entries[entry + Entry.Words + (at >> 2)];
      if ((length - at < 4 ? differing << 32 - 8 * (length - at) : differing) !== 0) return false;
    }
    const flags = entries[entry + Entry.Flags];
    return !((flags & Flag.EdgeBefore) !== 0 && isWord(view.getUint8(from - 1))) &&
      !((flags & Flag.EdgeAfter) !== 0 && isWord(view.getUint8(from + length)));
  }
}
