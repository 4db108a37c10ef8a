/** The literals of a rule set, in flat arrays, by a few of their bytes. It reads bytes that have been folded. */
import { EDGE, FOLDED, isWord, LONGEST, START } from "./rules/folding.ts";
import type { Candidates } from "./candidates.ts";

/** Five bits for each byte, so that four bytes number a bit of a small table. Symbols share the last few codes. */
export const SHORT_CODES: Uint8Array = FOLDED.map((folded) =>
  folded >= 0x61 && folded <= 0x7a ? folded - 0x61 : folded === 0x30 ? 26 : folded === 0x20 ? 27 : 28 + folded % 4
);

/** Letters from the commonest on. A literal is looked up by its rarest characters. */
const BY_FREQUENCY = " 0etiroasncdlmu.:pf-bgvhkywxzqj";
const RARITY = FOLDED.map((folded) => (BY_FREQUENCY.indexOf(String.fromCharCode(folded)) + 32) % 32);

/** The numbers that describe one literal. */
const enum Entry {
  /** The bytes that it is looked up by, which tell it from others in its chain. */
  Gram,
  Next,
  Id,
  Flags,
  Length,
  /** How far it begins before the byte at which it is looked up. */
  Lead,
  /** Its bytes, four to a number. */
  Words,
  Size = Words + (LONGEST >> 2),
}

const enum Flag {
  ForMessage = 1,
  EdgeBefore = 2,
  EdgeAfter = 4,
}

/** The chains of a table. Few enough to stay in the processor's cache. */
const CHAINS = 1 << 12;

function chainOf(gram: number): number {
  return Math.imul(gram, 0x9e3779b1) >>> 20;
}

export class LiteralTable {
  /** For the short codes of three bytes, a bit for each code that stands before them in a literal. */
  readonly used: Int32Array = new Int32Array(1 << 15);
  /** The first entry of each chain: for literals that may stand anywhere, and then for those at a start. */
  readonly #chains = new Int32Array(2 * CHAINS);
  /** The first stays empty, as 0 ends a chain. */
  #entries = new Int32Array(2048 * Entry.Size);
  #end: number = Entry.Size;

  add(literal: string, id: number, isForMessage: boolean): void {
    if (this.#end === this.#entries.length) this.#grow();
    const entries = this.#entries;
    const entry = this.#end;
    this.#end += Entry.Size;
    const first = literal[0] === START || literal[0] === EDGE ? 1 : 0;
    const hasEnd = literal[literal.length - 1] === EDGE;
    const length = literal.length - first - (hasEnd ? 1 : 0);
    let lead = 0;
    let gram = 0;
    for (let at = 0, last = 0, sum = 0, most = 0; at < length; at++) {
      const code = literal.charCodeAt(first + at);
      entries[entry + Entry.Words + (at >> 2)] |= code << 8 * at;
      sum += RARITY[code] - (at < 4 ? 0 : RARITY[last & 0xff]);
      last = last >>> 8 | code << 24;
      if (at >= 4 && sum <= most) continue;
      lead = at;
      gram = last;
      most = sum;
    }
    if (literal[0] === START) {
      lead = 0;
      gram = entries[entry + Entry.Words] & (length < 4 ? 0xffff : -1);
    } else {
      const short = SHORT_CODES[gram >> 8 & 0xff] << 10 | SHORT_CODES[gram >> 16 & 0xff] << 5 | SHORT_CODES[gram >> 24];
      this.used[short] |= length < 4 ? -1 : 1 << SHORT_CODES[gram & 0xff];
      gram >>= 8;
    }
    const chain = chainOf(gram) + (literal[0] === START ? CHAINS : 0);
    entries[entry + Entry.Gram] = gram;
    entries[entry + Entry.Next] = this.#chains[chain];
    entries[entry + Entry.Id] = id;
    entries[entry + Entry.Flags] = (isForMessage ? Flag.ForMessage : 0) | (literal[0] === EDGE ? Flag.EdgeBefore : 0) |
      (hasEnd ? Flag.EdgeAfter : 0);
    entries[entry + Entry.Length] = length;
    entries[entry + Entry.Lead] = lead;
    this.#chains[chain] = entry;
  }

  /** Adds the ids of the literals whose gram ends at `place`. */
  collectAround(view: DataView, place: number, isInMessage: boolean, found: Candidates): void {
    const entries = this.#entries;
    const gram = view.getInt32(place - 3, true) >> 8;
    for (let entry = this.#chains[chainOf(gram)]; entry !== 0; entry = entries[entry + Entry.Next]) {
      if (entries[entry + Entry.Gram] !== gram || !this.#isAt(entry, view, place - entries[entry + Entry.Lead])) {
        continue;
      }
      if (isInMessage || (entries[entry + Entry.Flags] & Flag.ForMessage) === 0) found.add(entries[entry + Entry.Id]);
    }
  }

  /** Adds the ids of the literals that must begin a line, or a message, and stand at `start`. */
  collectFrom(view: DataView, start: number, isMessage: boolean, found: Candidates): void {
    const entries = this.#entries;
    const wanted = isMessage ? Flag.ForMessage : 0;
    const word = view.getInt32(start, true);
    for (let shift = 0; shift <= 16; shift += 16) {
      const gram = word & -1 >>> shift;
      for (let entry = this.#chains[CHAINS + chainOf(gram)]; entry !== 0; entry = entries[entry + Entry.Next]) {
        if (entries[entry + Entry.Gram] !== gram || (entries[entry + Entry.Flags] & Flag.ForMessage) !== wanted) {
          continue;
        }
        if (this.#isAt(entry, view, start)) found.add(entries[entry + Entry.Id]);
      }
    }
  }

  /** Whether the entry's literal stands at `from`. None holds a line end, so it cannot reach into another line. */
  #isAt(entry: number, view: DataView, from: number): boolean {
    const entries = this.#entries;
    const length = entries[entry + Entry.Length];
    for (let at = 0; at < length; at += 4) {
      const differing = view.getInt32(from + at, true) ^ entries[entry + Entry.Words + (at >> 2)];
      if ((length - at < 4 ? differing << 32 - 8 * (length - at) : differing) !== 0) return false;
    }
    const flags = entries[entry + Entry.Flags];
    return !((flags & Flag.EdgeBefore) !== 0 && isWord(view.getUint8(from - 1))) &&
      !((flags & Flag.EdgeAfter) !== 0 && isWord(view.getUint8(from + length)));
  }

  #grow(): void {
    const larger = new Int32Array(2 * this.#entries.length);
    larger.set(this.#entries);
    this.#entries = larger;
  }
}
