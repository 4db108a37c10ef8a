/** The literals of a rule set, in flat arrays, by a few of their bytes. */
import { COMMON_WORDS, EDGE, FOLDED, START } from "../rules/folding.ts";
import { isWord } from "../rules/folded_bytes.ts";
import { chainOf, Entry, Flag, gramNumber, Index, longKey } from "./literal_lookup.ts";

const FOLDED_BYTES = [...new Set(FOLDED)];
const EDGES = FOLDED_BYTES.filter((byte) => !isWord(byte));

/** Letters from the commonest on. A literal is looked up by its rarest characters. */
const BY_FREQUENCY = " 0etiroasncdlmu.:pf-bgvhkywxzqj";
const RARITY = FOLDED.map((folded) => (BY_FREQUENCY.indexOf(String.fromCharCode(folded)) + 32) % 32);

/** The grams of the common words, however rare their letters are. */
const COMMON = new Set<number>();
for (let at = 0, last = 0; at < COMMON_WORDS.length; at++) {
  COMMON.add(last = last >>> 8 | COMMON_WORDS.charCodeAt(at) << 24);
}

export class LiteralTable {
  /** 1 for the number of each gram, which is four bytes by which a literal is looked up. */
  readonly used: Uint8Array = new Uint8Array(Index.Grams);
  /** The first entry of each chain. */
  readonly chains: Int32Array = new Int32Array(Index.Chains);
  /** The first stays empty, as 0 ends a chain. */
  readonly entries: Int32Array;
  /** Whether any literal begins a line or a message. */
  hasStarts = false;
  #end: number = Entry.Size;

  constructor(literalCount: number) {
    this.entries = new Int32Array((literalCount + 1) * Entry.Size);
  }

  add(literal: string, id: number, pattern: number, isForMessage: boolean): void {
    const { entries } = this;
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
      const worth = sum - (COMMON.has(last) ? 64 : 0);
      if (at >= 4 && worth <= most) continue;
      lead = at;
      gram = last;
      most = worth;
    }
    let flags = isForMessage ? Flag.ForMessage : 0;
    if (literal[0] === START) {
      flags |= Flag.AtStart;
      this.hasStarts = true;
      lead = 0;
      const four = entries[entry + Entry.Words];
      gram = length < 4 ? four & 0xffff : length < 8 ? four : longKey(four, entries[entry + Entry.Words + 1]);
    } else if (length === 1) {
      gram >>= 24;
    } else if (length === 3) {
      for (const before of literal[0] === EDGE ? EDGES : FOLDED_BYTES) this.used[gramNumber(gram | before)] = 1;
      gram >>= 8;
    } else {
      this.used[gramNumber(gram)] = 1;
    }
    const chain = chainOf(gram, literal[0] === START ? flags : 0);
    entries[entry + Entry.Key] = gram;
    entries[entry + Entry.Next] = this.chains[chain];
    entries[entry + Entry.Id] = id;
    entries[entry + Entry.Pattern] = 1 << pattern;
    entries[entry + Entry.Flags] = flags | (literal[0] === EDGE ? Flag.EdgeBefore : 0) | (hasEnd ? Flag.EdgeAfter : 0);
    entries[entry + Entry.Length] = length;
    entries[entry + Entry.Lead] = lead;
    this.chains[chain] = entry;
  }
}
