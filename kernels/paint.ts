/** Scans lines for their tokens, and copies them out with colour codes. lib/output/terminal/byte_painter.ts runs it. */
import { FINDERS } from "../lib/output/tokens/finders/all_finders.ts";
import { Scanner } from "../lib/output/tokens/scanner.ts";
import { Sequence } from "../lib/output/terminal/sequence_layout.ts";
import { copy, LF, lineEnd, reserve } from "./parts/text.ts";
import { Int32Array, Uint8Array } from "./stand_ins/prelude.ts";

export { allocate } from "./stand_ins/prelude.ts";

declare function stepOf(state: i32, byte: i32): i32;

/** `ESC [ 0 m` */
const RESET = 0x6d305b1b;

/** The scanner's, for the caller to fill. */
export const looks = new Int32Array(256);
const scanner = new Scanner(FINDERS, looks, stepOf);

/** Writes the line that was scanned last. */
function write(end: i32, palette: i32, to: i32): i32 {
  const places = scanner.places;
  const tokens = scanner.tokens;
  const count = scanner.count;
  places[count] = end;
  let look = 0;
  for (let cut = 0, start = places[0]; cut < count; cut++) {
    const stop = places[cut + 1];
    const entry = palette + (2 * tokens[cut] + i32(look !== 0)) * Sequence.Size;
    const next = select<i32>(load<u8>(entry, Sequence.Look), look, stop > start);
    to = copy(to, entry, select<i32>(load<u8>(entry, Sequence.Length), 0, next !== look));
    to = copy(to, start, stop - start);
    look = next;
    start = stop;
  }
  store<i32>(to, RESET);
  return look === 0 ? to : to + 4;
}

/**
 * Paints `count` lines from `at` to `to`, and returns where that ends. `palettes` has the address of each line's palette,
 * or 0 for a line that is only copied. All arguments but `count` are addresses.
 */
export function paint(at: i32, count: i32, palettes: Int32Array, places: Int32Array, tokens: Int32Array, to: i32): i32 {
  scanner.bytes = changetype<Uint8Array>(0);
  scanner.places = places;
  scanner.tokens = tokens;
  for (let line = 0; line < count; line++) {
    const palette = palettes[line];
    const end = palette === 0 ? lineEnd(at) : scanner.scanLine(at);
    reserve(to + end - at + (scanner.count + 1) * Sequence.Size);
    to = palette === 0 ? copy(to, at, end - at) : write(end, palette, to);
    store<u8>(to++, LF);
    at = end + 1;
  }
  return to;
}
