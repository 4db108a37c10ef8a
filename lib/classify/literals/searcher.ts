/** The byte work of a `LiteralIndex`, in its two forms: kernels/search.ts, and plain code for where that cannot run. */
import code from "../../../build/kernel-search.txt" with { type: "text" };
import { aligned, Kernel } from "../../base/bytes/kernel.ts";
import { isSymbolByte } from "../rules/folded_bytes.ts";
import { FOLDED } from "../rules/folding.ts";
import type { Candidates } from "./candidates.ts";
import { gramNumber, Index, LiteralLookup } from "./literal_lookup.ts";
import type { LiteralTable } from "./literal_table.ts";

export interface Searcher {
  /** Room for the text, which lasts until the next call. */
  reserve(size: number): Uint8Array;
  /** Folds the text, and notes the places at which a literal may be. */
  scan(length: number): void;
  /** As in `LiteralLookup`. */
  collect(start: number, proper: number, message: number, end: number): number;
  /** The rules that `collect` counted. */
  readonly found: Pick<Candidates, "ids" | "patterns">;
}

/** Folds the bytes, lists the places, and counts them. */
function findPlaces(bytes: Uint8Array, length: number, used: Uint8Array, places: Int32Array): number {
  let count = 0;
  for (let at = 0, four = 0; at < length; at++) {
    const folded = bytes[at] = FOLDED[bytes[at]];
    four = four >>> 8 | folded << 24;
    places[count] = at;
    count += isSymbolByte(folded) ? 1 : used[gramNumber(four)];
  }
  return count;
}

export function plainSearcher({ used, chains, entries, hasStarts }: LiteralTable, ruleCount: number): Searcher {
  const lookup = new LiteralLookup(chains, entries, hasStarts, ruleCount);
  let bytes = new Uint8Array(0);
  return {
    reserve(size: number): Uint8Array {
      if (size <= bytes.length) return bytes;
      bytes = new Uint8Array(size + (size >> 2));
      [lookup.view, lookup.places] = [new DataView(bytes.buffer), new Int32Array(bytes.length)];
      return bytes;
    },
    scan(length: number): void {
      lookup.places[findPlaces(bytes, length, used, lookup.places)] = length;
      lookup.next = 0;
    },
    collect: (start, proper, message, end) => lookup.collect(start, proper, message, end),
    found: lookup.found,
  };
}

interface Exports {
  open(used: number, chains: number, entries: number, hasStarts: boolean, ruleCount: number): void;
  foundIds(): number;
  foundPatterns(): number;
  scan(bytes: number, length: number, places: number): void;
  collect: Searcher["collect"];
}

/** Undefined where kernels cannot run. */
export function kernelSearcher(table: LiteralTable, ruleCount: number): Searcher | undefined {
  const kernel = Kernel.load<Exports>(code);
  if (kernel === undefined) return undefined;
  const [used, chains, entries] = [table.used, table.chains, table.entries].map((array) => kernel.keep(array));
  kernel.exports.open(used, chains, entries, table.hasStarts, ruleCount);
  const [ids, patterns, text] = [kernel.exports.foundIds(), kernel.exports.foundPatterns(), kernel.free()];
  const found = { ids: kernel.integers, patterns: kernel.integers };
  return {
    reserve(size: number): Uint8Array {
      kernel.reserve(aligned(text + size) + 4 * size);
      [found.ids, found.patterns] = [kernel.integers.subarray(ids >> 2), kernel.integers.subarray(patterns >> 2)];
      return kernel.bytes.subarray(text, text + size);
    },
    scan: (length: number): void => kernel.exports.scan(text, length, aligned(text + length + Index.Margin)),
    collect: kernel.exports.collect,
    found,
  };
}
