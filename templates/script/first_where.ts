/** The first of `count` places for which `isPast` holds, given that it holds for all later ones; else `count`. */
export function firstWhere(count: number, isPast: (at: number) => boolean): number {
  let low = 0;
  for (let high = count; low < high;) {
    const middle = low + high >> 1;
    if (isPast(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
