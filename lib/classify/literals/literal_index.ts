/**
 * Finds the rules whose literals a line holds. This is what lets hundreds of rules cost about as much as one regex.
 * All lines of a batch are searched in one pass over their bytes, which is several times faster than reading strings.
 * tests/classify/rule_index_test.ts holds it to the regexes.
 */
import { MOST_KERNEL_CHARACTERS } from "../../base/bytes/kernel.ts";
import type { Candidates } from "./candidates.ts";
import { Index } from "./literal_lookup.ts";
import { LiteralTable } from "./literal_table.ts";
import { kernelSearcher, plainSearcher, type Searcher } from "./searcher.ts";

const LF = 0x0a;
const encoder = new TextEncoder();

/** What the index knows of a rule. */
export interface Indexed {
  /** For each pattern, literals of which every match holds one; undefined if the rule must be tried on all lines. */
  readonly literals: readonly (readonly string[])[] | undefined;
  /** They count only in the message, not in the line's head. */
  readonly isForMessage?: boolean;
}

export class LiteralIndex {
  /** The rules that have no literals. */
  readonly #unindexed: readonly number[];
  readonly #makePlain: () => Searcher;
  readonly #usual: Searcher;
  #searcher: Searcher;
  /** Where each line begins in the bytes, and where one more would. */
  #starts = new Int32Array(0);

  /** A rule's number is its place in `rules`. */
  constructor(rules: readonly Indexed[], usesKernel = true) {
    const table = new LiteralTable(rules.reduce((sum, { literals = [] }) => sum + literals.flat().length, 0));
    rules.forEach(({ literals = [], isForMessage = false }, id) => {
      literals.forEach((own, pattern) => own.forEach((literal) => table.add(literal, id, pattern, isForMessage)));
    });
    this.#unindexed = rules.flatMap(({ literals }, id) => literals === undefined ? id : []);
    this.#makePlain = () => plainSearcher(table, rules.length);
    this.#searcher = this.#usual = usesKernel && kernelSearcher(table, rules.length) || this.#makePlain();
  }

  /** Searches the lines of a batch. `joined` is the same lines with LF between them. */
  search(texts: readonly string[], joined: string = texts.join("\n")): void {
    this.#searcher = joined.length > MOST_KERNEL_CHARACTERS ? this.#makePlain() : this.#usual;
    const bytes = this.#searcher.reserve(3 * joined.length + 3 * Index.Margin);
    if (this.#starts.length <= texts.length) this.#starts = new Int32Array(2 * texts.length + 1);
    const starts = this.#starts;
    const length = Index.Margin + encoder.encodeInto(joined, bytes.subarray(Index.Margin)).written;
    bytes.fill(LF, length, length + Index.Margin);
    let start = starts[0] = Index.Margin;
    for (let index = 0; index < texts.length; index++) {
      // A line has at least as many bytes as characters.
      start += texts[index].length;
      while (bytes[start] !== LF) start++;
      starts[index + 1] = ++start;
    }
    this.#searcher.scan(length);
  }

  /** Starts `found` afresh for a line, with the rules that must be tried on all. */
  begin(found: Candidates): void {
    found.count = 0;
    for (let at = 0; at < this.#unindexed.length; at++) found.add(this.#unindexed[at]);
  }

  /** Adds the rules whose literals are in `text`, which was line `index` of the search. Go through them in order. */
  collect(index: number, text: string, messageStart: number, found: Candidates, prefix = 0): void {
    const searcher = this.#searcher;
    const start = this.#starts[index];
    const end = this.#starts[index + 1] - 1;
    const count = end - start === text.length
      ? searcher.collect(start, start + prefix, start + messageStart, end)
      : searcher.collect(start, start + byteLength(text, prefix), start + byteLength(text, messageStart), end);
    for (let at = 0; at < count; at++) found.add(searcher.found.ids[at], searcher.found.patterns[at]);
  }
}

function byteLength(text: string, end: number): number {
  return end === 0 ? 0 : encoder.encode(text.slice(0, end)).length;
}
