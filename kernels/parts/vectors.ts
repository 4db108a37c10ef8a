/** Tests on 16 bytes at once. Each gives all ones in the bytes for which it holds. */

export function isByte(bytes: v128, byte: i8): v128 {
  return i8x16.eq(bytes, i8x16.splat(byte));
}

/** Both ends are ASCII, and included. */
export function isWithin(bytes: v128, first: i8, last: i8): v128 {
  return v128.and(i8x16.gt_s(bytes, i8x16.splat(first - 1)), i8x16.gt_s(i8x16.splat(last + 1), bytes));
}
