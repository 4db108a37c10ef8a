/** What the kernels that write text share. Arguments are addresses. */
import { isByte } from "./vectors.ts";

export const LF: i8 = 0x0a;

/** Most copies are short, so 16 bytes are copied whatever the length, and the next copy overwrites the excess. */
export function copy(to: i32, from: i32, length: i32): i32 {
  v128.store(to, v128.load(from));
  for (let at = 16; at < length; at += 16) v128.store(to + at, v128.load(from + at));
  return to + length;
}

export function lineEnd(at: i32): i32 {
  let ends = 0;
  for (; ends === 0; at += 16) ends = i8x16.bitmask(isByte(v128.load(at), LF));
  return at - 16 + ctz(ends);
}

/** Makes the memory reach `end`. */
export function reserve(end: i32): void {
  const pages = (end >> 16) + 1 - memory.size();
  if (pages > 0 && memory.grow(pages) < 0) unreachable();
}
