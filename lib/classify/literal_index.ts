/**
 * Finds the rules whose literals a line holds. This is what lets a hundred rules cost about as much as one regex.
 * All lines of a batch are searched in one pass over their bytes, which is several times faster than reading strings.
 * tests/rule_index_test.ts holds it to the regexes.
 */
import { EDGE, FOLDED, GRAM, isWord, START } from "../rules/folding.ts";
import type { Candidates } from "./candidates.ts";

interface Entry {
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
const ALL_FOLDED: readonly number[] = [...new Set(FOLDED)];

/** Where in the table some folded bytes belong. */
function slot(gram: number): number {
  return Math.imul(gram, 0x9e3779b1) >>> 16;
}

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

function fits(wanted: number, folded: number): boolean {
  return wanted === folded || wanted === EDGE_CODE && !isWord(folded);
}

function foldedAt(text: string, at: number): number {
  return at < text.length ? FOLDED[Math.min(255, text.charCodeAt(at))] : 0;
}

/** Entries by a few folded bytes. */
class GramTable {
  /** For each slot, its place in `entries`, or 0. */
  readonly places: Uint16Array = new Uint16Array(0x10000);
  readonly entries: (Entry | undefined)[] = [undefined];

  add(gram: number, codes: readonly number[], lead: number, id: number, isForMessage: boolean): void {
    const place = this.places[slot(gram)] ||= this.entries.length;
    this.entries[place] = { codes, lead, id, isForMessage, next: this.entries[place] };
  }
}

export class LiteralIndex {
  readonly #anywhere = new GramTable();
  readonly #atStart = new GramTable();
  #bytes = new Uint8Array(0);
  /** For each find: the rule, and the last place at which the message may begin for it to count. */
  #finds: number[] = [];
  /** For each line, where its finds end. */
  #findsEnd: number[] = [];

  add(literal: string, id: number, isForMessage: boolean): void {
    const codes: number[] = [];
    for (let at = literal[0] === START ? 1 : 0; at < literal.length; at++) codes.push(literal.charCodeAt(at));
    if (literal[0] === START) return this.#atStart.add(codes[0] << 8 | codes[1], codes, 0, id, isForMessage);
    const lead = rarestGramEnd(literal);
    const gram = codes[lead - 2] << 16 | codes[lead - 1] << 8 | codes[lead];
    const isShort = lead < GRAM || codes[lead - GRAM] === EDGE_CODE;
    for (const before of isShort ? ALL_FOLDED : [codes[lead - GRAM]]) {
      this.#anywhere.add(before << 24 | gram, codes, lead, id, isForMessage);
    }
  }

  /** Searches the lines of a batch. */
  search(texts: readonly string[]): void {
    const joined = `\n${texts.join("\n")}\n`;
    if (this.#bytes.length < 3 * joined.length) this.#bytes = new Uint8Array(3 * joined.length);
    this.#searchBytes(new TextEncoder().encodeInto(joined, this.#bytes).written);
    // Only a record that a program made by hand can hold a line end.
    if (this.#findsEnd.length > Math.max(1, texts.length)) this.search(texts.map((text) => text.replaceAll("\n", " ")));
  }

  /** Adds the rules that are worth trying on `text`, which was line `index` of the last search. */
  collect(index: number, text: string, messageStart: number, found: Candidates): void {
    const finds = this.#finds;
    for (let at = index === 0 ? 0 : this.#findsEnd[index - 1]; at < this.#findsEnd[index]; at += 2) {
      if (finds[at + 1] >= messageStart) found.add(finds[at]);
    }
    this.#collectAt(0, text, messageStart, found);
    if (messageStart > 0) this.#collectAt(messageStart, text, messageStart, found);
  }

  #collectAt(start: number, text: string, messageStart: number, found: Candidates): void {
    const { places, entries } = this.#atStart;
    const place = places[slot(foldedAt(text, start) << 8 | foldedAt(text, start + 1))];
    for (let entry = entries[place]; entry !== undefined; entry = entry.next) {
      if (start !== (entry.isForMessage ? messageStart : 0)) continue;
      const { codes } = entry;
      let at = 2;
      while (at < codes.length && fits(codes[at], foldedAt(text, start + at))) at++;
      if (at === codes.length) found.add(entry.id);
    }
  }

  #searchBytes(length: number): void {
    const bytes = this.#bytes;
    const { places, entries } = this.#anywhere;
    const folded = FOLDED;
    const finds = this.#finds = [];
    const findsEnd: number[] = this.#findsEnd = [];
    for (let at = 1, lineStart = 1, gram = 0; at < length; at++) {
      const byte = bytes[at];
      gram = gram << 8 | folded[byte];
      const place = places[slot(gram)];
      if (place !== 0) verify(entries[place], bytes, at, lineStart, finds);
      if (byte !== LF) continue;
      findsEnd.push(finds.length);
      lineStart = at + 1;
    }
  }
}

/** No literal holds a line end, so a comparison stops at the end of the line. */
function verify(entry: Entry | undefined, bytes: Uint8Array, end: number, lineStart: number, finds: number[]): void {
  for (; entry !== undefined; entry = entry.next) {
    const { codes } = entry;
    const from = end - entry.lead;
    if (from < lineStart - 1) continue;
    let at = 0;
    while (at < codes.length && fits(codes[at], FOLDED[bytes[from + at]])) at++;
    if (at === codes.length) finds.push(entry.id, entry.isForMessage ? end - lineStart : 1 << 29);
  }
}
