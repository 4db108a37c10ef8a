/**
 * Finds the rules whose literals a line holds. This is what lets a hundred rules cost about as much as one regex.
 * All lines of a batch are searched in one pass over their bytes, which is several times faster than reading strings.
 * tests/classify/rule_index_test.ts holds it to the regexes.
 */
import { EDGE, FOLDED, GRAM, isWord, START } from "./rules/folding.ts";
import type { Candidates } from "./candidates.ts";

interface Entry {
  /** What it is looked up by, which tells it from the others in its chain. */
  readonly gram: number;
  /** The literal's characters, without `START`. */
  readonly codes: readonly number[];
  /** How far it begins before the byte at which it is looked up. */
  readonly lead: number;
  readonly id: number;
  /** It counts only in the message, not in the line's head. */
  readonly isForMessage: boolean;
  readonly next: Entry | undefined;
}

/** Letters from the commonest on. A literal is looked up by its rarest characters. */
const BY_FREQUENCY = " 0etiroasncdlmu.:pf-bgvhkywxzqj";
const EDGE_CODE = EDGE.charCodeAt(0);
const LONG_GRAM = GRAM + 1;
const LF = 0x0a;

/** Five bits for each byte, so that four bytes number a bit of a small table. Symbols share the last few codes. */
const SHORT_CODES: Uint8Array = FOLDED.map((folded) =>
  folded >= 0x61 && folded <= 0x7a ? folded - 0x61 : folded === 0x30 ? 26 : folded === 0x20 ? 27 : 28 + folded % 4
);

function rarestGramEnd(literal: string): number {
  const rarity = (at: number): number => (BY_FREQUENCY.indexOf(literal[at]) + 32) % 32;
  const first = literal[0] === EDGE ? 1 : 0;
  let [best, most, sum] = [0, -1, 0];
  for (let at = first; at < literal.length && literal[at] !== EDGE; at++) {
    sum += rarity(at) - (at - first < LONG_GRAM ? 0 : rarity(at - LONG_GRAM));
    if (at - first < LONG_GRAM || sum > most) [best, most] = [at, sum];
  }
  return best;
}

/** Whether the entry's literal is in `bytes` at `from`. None holds a line end, so it cannot reach into another line. */
function holds({ codes }: Entry, bytes: Uint8Array, from: number): boolean {
  for (let at = 0; at < codes.length; at++) {
    const folded = FOLDED[bytes[from + at]];
    if (codes[at] !== folded && (codes[at] !== EDGE_CODE || isWord(folded))) return false;
  }
  return true;
}

function slot(gram: number): number {
  return Math.imul(gram, 0x9e3779b1) >>> 21;
}

/** Entries by a few folded bytes. It is small, so that it stays in the processor's cache. */
class GramTable {
  readonly #entries: (Entry | undefined)[] = new Array(1 << 11).fill(undefined);

  add(gram: number, codes: readonly number[], lead: number, id: number, isForMessage: boolean): void {
    const place = slot(gram);
    this.#entries[place] = { gram, codes, lead, id, isForMessage, next: this.#entries[place] };
  }

  /** The first of a chain in which the gram's entries are. */
  get(gram: number): Entry | undefined {
    return this.#entries[slot(gram)];
  }
}

/** The four folded bytes from `at` on. */
function gramAt(bytes: Uint8Array, at: number): number {
  return FOLDED[bytes[at]] << 24 | FOLDED[bytes[at + 1]] << 16 | FOLDED[bytes[at + 2]] << 8 | FOLDED[bytes[at + 3]];
}

/** Lists the places at which a used gram ends, and counts them. The loop has no branch for the processor to misjudge. */
function findGrams(bytes: Uint8Array, length: number, used: Int32Array, codes: Uint8Array, places: Int32Array): number {
  let count = 0;
  for (let at = 0, gram = 0; at < length; at++) {
    gram = gram << 5 | codes[bytes[at]];
    places[count] = at;
    count = count + (used[gram & 0x7fff] >> (gram >> 15) & 1) | 0;
  }
  return count;
}

/** Stands before and after the lines, so that no look at a literal leaves the bytes. */
const MARGIN = "\n".repeat(20);
const encoder = new TextEncoder();

export class LiteralIndex {
  readonly #anywhere = new GramTable();
  /** For the short codes of three bytes, a bit for each code that stands before them in a literal of `#anywhere`. */
  readonly #used = new Int32Array(1 << 15);
  readonly #atStart = new GramTable();
  #bytes = new Uint8Array(0);
  /** Where each line begins in the bytes, and where one more would. */
  #starts = new Int32Array(0);
  /** Where a literal's gram may end, in rising order, and then a place beyond all. */
  #places = new Int32Array(0);
  #nextPlace = 0;

  add(literal: string, id: number, isForMessage: boolean): void {
    const codes: number[] = [];
    for (let at = literal[0] === START ? 1 : 0; at < literal.length; at++) codes.push(literal.charCodeAt(at));
    if (literal[0] === START) {
      const isLong = codes.length >= LONG_GRAM && codes[3] !== EDGE_CODE;
      const gram = isLong ? codes[0] << 24 | codes[1] << 16 | codes[2] << 8 | codes[3] : codes[0] << 8 | codes[1];
      return this.#atStart.add(gram, codes, 0, id, isForMessage);
    }
    const lead = rarestGramEnd(literal);
    const gram = codes[lead - 2] << 16 | codes[lead - 1] << 8 | codes[lead];
    const isShort = lead < GRAM || codes[lead - GRAM] === EDGE_CODE;
    const short = SHORT_CODES[codes[lead - 2]] << 10 | SHORT_CODES[codes[lead - 1]] << 5 | SHORT_CODES[codes[lead]];
    this.#used[short] |= isShort ? -1 : 1 << SHORT_CODES[codes[lead - GRAM]];
    this.#anywhere.add(gram, codes, lead, id, isForMessage);
  }

  /** Searches the lines of a batch. */
  search(texts: readonly string[]): void {
    const joined = MARGIN + texts.join("\n") + MARGIN;
    if (this.#bytes.length < 3 * joined.length) {
      this.#bytes = new Uint8Array(4 * joined.length);
      this.#places = new Int32Array(this.#bytes.length);
    }
    if (this.#starts.length <= texts.length) this.#starts = new Int32Array(2 * texts.length + 1);
    const [bytes, starts] = [this.#bytes, this.#starts];
    const length = encoder.encodeInto(joined, bytes).written;
    let start = starts[0] = MARGIN.length;
    for (let index = 0; index < texts.length; index++) {
      // A line has at least as many bytes as characters.
      start += texts[index].length;
      while (bytes[start] !== LF) start++;
      starts[index + 1] = ++start;
    }
    this.#places[findGrams(bytes, length, this.#used, SHORT_CODES, this.#places)] = length;
    this.#nextPlace = 0;
  }

  /** Adds the rules that are worth trying on `text`, which was line `index` of the search. Go through them in order. */
  collect(index: number, text: string, messageStart: number, found: Candidates, prefix = 0): void {
    const [bytes, places] = [this.#bytes, this.#places];
    const start = this.#starts[index];
    const end = this.#starts[index + 1] - 1;
    const isAscii = end - start === text.length;
    const message = start +
      (isAscii || messageStart === 0 ? messageStart : encoder.encode(text.slice(0, messageStart)).length);
    while (places[this.#nextPlace] < start) this.#nextPlace++;
    for (let at = this.#nextPlace; places[at] < end; at++) {
      const place = places[at];
      const gram = gramAt(bytes, place - GRAM) & 0xffffff;
      for (let entry = this.#anywhere.get(gram); entry !== undefined; entry = entry.next) {
        if (entry.gram !== gram) continue;
        if ((place >= message || !entry.isForMessage) && holds(entry, bytes, place - entry.lead)) found.add(entry.id);
      }
    }
    this.#collectAt(start, false, found);
    if (prefix > 0) {
      this.#collectAt(start + (isAscii ? prefix : encoder.encode(text.slice(0, prefix)).length), false, found);
    }
    this.#collectAt(message, true, found);
  }

  #collectAt(start: number, isMessage: boolean, found: Candidates): void {
    const gram = gramAt(this.#bytes, start);
    for (let shift = 0; shift <= 16; shift += 16) {
      for (let entry = this.#atStart.get(gram >>> shift); entry !== undefined; entry = entry.next) {
        if (entry.gram === gram >> shift && entry.isForMessage === isMessage && holds(entry, this.#bytes, start)) {
          found.add(entry.id);
        }
      }
    }
  }
}
