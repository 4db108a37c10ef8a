/** Finds the literals of rules in the lines of a batch. lib/classify/literals/searcher.ts runs it, and has its plain form. */
import { gramNumber, LiteralLookup } from "../lib/classify/literals/literal_lookup.ts";
import { DataView, Int32Array } from "./stand_ins/prelude.ts";
import { isByte, isWithin } from "./parts/vectors.ts";

export { allocate } from "./stand_ins/prelude.ts";

let lookup = changetype<LiteralLookup>(0);
let used: usize = 0;

export function open(usedGrams: usize, chains: Int32Array, entries: Int32Array, hasStarts: bool, ruleCount: i32): void {
  used = usedGrams;
  lookup = new LiteralLookup(chains, entries, hasStarts, ruleCount);
}

export function foundIds(): Int32Array {
  return lookup.found.ids;
}

export function foundPatterns(): Int32Array {
  return lookup.found.patterns;
}

/** As `FOLDED` has it. */
function fold(bytes: v128): v128 {
  const kept = v128.and(bytes, v128.or(isWithin(bytes, 0x20, 0x7e), isByte(bytes, 0x09)));
  const lower = v128.or(kept, v128.and(isWithin(bytes, 0x41, 0x5a), i8x16.splat(0x20)));
  return v128.bitselect(i8x16.splat(0x30), lower, isWithin(bytes, 0x30, 0x39));
}

/** Of the 16 bytes at `at`, a bit for each that is a literal by itself. Of a row of one, as in a progress bar, the last. */
function symbols(at: usize): i32 {
  const bytes = v128.load(at);
  const all = v128.or(isWithin(bytes, 0x23, 0x25), isByte(bytes, 0x3e));
  return i8x16.bitmask(v128.andnot(all, i8x16.eq(bytes, v128.load(at, 1))));
}

/** Of the four bytes at `at`, a bit for each at which a used gram ends. */
function gramEnds(table: usize, at: usize): i32 {
  return i32(load<u8>(table + gramNumber(load<i32>(at - 3)))) +
    2 * i32(load<u8>(table + gramNumber(load<i32>(at - 2)))) +
    4 * i32(load<u8>(table + gramNumber(load<i32>(at - 1)))) + 8 * i32(load<u8>(table + gramNumber(load<i32>(at))));
}

export function scan(bytes: usize, length: i32, places: Int32Array): void {
  const table = used;
  for (let at = 0; at < length; at += 16) v128.store(bytes + at, fold(v128.load(bytes + at)));
  let count = 0;
  for (let at = 0; at < length; at += 32) {
    let ends = symbols(bytes + at) | symbols(bytes + at + 16) << 16;
    for (let step = 0; step < 32; step += 4) ends |= gramEnds(table, bytes + at + step) << step;
    // Writing some too many spares the processor a branch that it would misjudge.
    const total = count + popcnt(ends);
    do {
      places[count] = at + ctz(ends);
      places[count + 1] = at + ctz(ends &= ends - 1);
      places[count + 2] = at + ctz(ends &= ends - 1);
      places[count + 3] = at + ctz(ends &= ends - 1);
      ends &= ends - 1;
      count += 4;
    } while (ends !== 0);
    count = total;
  }
  places[count] = length;
  lookup.view = changetype<DataView>(bytes);
  lookup.places = places;
  lookup.next = 0;
}

export function collect(start: i32, proper: i32, message: i32, end: i32): i32 {
  return lookup.collect(start, proper, message, end);
}
