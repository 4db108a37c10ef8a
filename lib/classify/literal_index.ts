/**
 * Finds, in one pass over a line, the rules whose literals it holds. This is what lets a hundred rules cost about as
 * much as one regex. tests/rule_index_test.ts holds it to trying every rule.
 */
import { EDGE, FOLDED, GRAM, START, WORD_BITS } from "../rules/folding.ts";

/** The numbers of the rules that are worth trying on a line, in rising order. */
export class Candidates {
  readonly ids: Int32Array;
  count = 0;

  constructor(ruleCount: number) {
    this.ids = new Int32Array(ruleCount);
  }

  add(id: number): void {
    const { ids } = this;
    let at = this.count;
    while (at > 0 && ids[at - 1] > id) at--;
    if (at > 0 && ids[at - 1] === id) return;
    for (let from = this.count++; from > at; from--) ids[from] = ids[from - 1];
    ids[at] = id;
  }
}

interface Entry {
  readonly literal: string;
  /** How far the literal begins before the character at which it is looked up. */
  readonly lead: number;
  readonly id: number;
  readonly next: Entry | undefined;
}

/** Letters from the commonest on. A literal is looked up by its rarest four characters. */
const BY_FREQUENCY = `${EDGE} 0etiroasncdlmupfbgvhkywxzqj`;
/** A character for each value of `WORD_BITS`. */
const ANY_BEFORE = `_${BY_FREQUENCY.slice(1)}`;
const EDGE_CODE = EDGE.charCodeAt(0);

/** Four characters fill 16 bits, so older ones drop out by themselves. */
function roll(hash: number, code: number): number {
  return (hash << 4 ^ (code < 128 ? WORD_BITS[code] : 0)) & 0xffff;
}

function rarestGramEnd(literal: string): number {
  const rarity = (at: number): number => Math.max(0, BY_FREQUENCY.indexOf(literal[at]));
  let [best, most, sum] = [0, -1, 0];
  for (let at = 0; at < literal.length; at++) {
    sum += rarity(at) - (at < GRAM ? 0 : rarity(at - GRAM));
    if (at >= GRAM - 1 && sum > most) [best, most] = [at, sum];
  }
  return best;
}

function holds(text: string, start: number, end: number, from: number, literal: string): boolean {
  for (let index = 0; index < literal.length; index++) {
    const wanted = literal.charCodeAt(index);
    const at = from + index;
    const code = at < start || at >= end ? -1 : Math.min(127, text.charCodeAt(at));
    if (wanted === EDGE_CODE ? code >= 0 && WORD_BITS[code] !== 0 : code < 0 || FOLDED[code] !== wanted) return false;
  }
  return true;
}

/** The literals of all rules that look at the same part of a line. */
export class LiteralIndex {
  readonly #byFirst: (Entry | undefined)[] = new Array(128).fill(undefined);
  /** For each hash, its place in `#byGram`, or 0. */
  readonly #places = new Uint16Array(0x10000);
  readonly #byGram: (Entry | undefined)[] = [undefined];

  add(literal: string, id: number): void {
    if (literal[0] === START) {
      const first = literal.charCodeAt(1);
      this.#byFirst[first] = { literal: literal.slice(1), lead: 0, id, next: this.#byFirst[first] };
      return;
    }
    const isShort = literal.length < GRAM;
    const lead = isShort ? literal.length - 1 : rarestGramEnd(literal);
    for (const before of isShort ? ANY_BEFORE : " ") {
      let hash = roll(0, before.charCodeAt(0));
      for (let at = 0; at <= lead; at++) hash = roll(hash, literal.charCodeAt(at));
      const place = this.#places[hash] ||= this.#byGram.length;
      this.#byGram[place] = { literal, lead, id, next: this.#byGram[place] };
    }
  }

  /** Adds the rules whose literals are in `text`, between `start` and `end`. */
  find(text: string, start: number, end: number, found: Candidates): void {
    if (start >= end) return;
    collect(this.#byFirst[FOLDED[Math.min(127, text.charCodeAt(start))]], text, start, end, start, found);
    if (this.#byGram.length === 1) return;
    const places = this.#places;
    let hash = 0;
    for (let at = start; at < end; at++) {
      hash = roll(hash, text.charCodeAt(at));
      if (places[hash] !== 0) collect(this.#byGram[places[hash]], text, start, end, at, found);
    }
    collect(this.#byGram[places[roll(hash, 0)]], text, start, end, end, found);
  }
}

function collect(
  entry: Entry | undefined,
  text: string,
  start: number,
  end: number,
  at: number,
  found: Candidates,
): void {
  for (; entry !== undefined; entry = entry.next) {
    if (holds(text, start, end, at - entry.lead, entry.literal)) found.add(entry.id);
  }
}
