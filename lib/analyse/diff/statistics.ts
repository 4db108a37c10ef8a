/** The value below which `share` of the values lie. There must be at least one. */
export function quantile(values: readonly number[], share: number): number {
  if (values.length === 1) return values[0];
  const sorted = values.toSorted((a, b) => a - b);
  const place = share * (sorted.length - 1);
  const [low, high] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
  return low + (high - low) * (place % 1);
}

export function median(values: readonly number[]): number {
  return quantile(values, 0.5);
}

/** The lowest and the highest value, but for one in five at each end, so that a freak run among many hides nothing. */
export function usualRange(values: readonly number[]): readonly [low: number, high: number] {
  const sorted = values.toSorted((a, b) => a - b);
  const dropped = Math.floor(sorted.length / 5);
  return [sorted[dropped], sorted[sorted.length - 1 - dropped]];
}

/** The sum of squared distances from the mean, with freaks drawn in to the usual range. */
export function squaredScatter(values: readonly number[]): number {
  if (values.length === 1) return 0;
  const [low, high] = usualRange(values);
  const drawnIn = values.map((value) => Math.min(high, Math.max(low, value)));
  const mean = drawnIn.reduce((sum, value) => sum + value) / values.length;
  // Drawing in shrinks the scatter by about the share of values that it leaves alone (Yuen's correction).
  const kept = (values.length - 2 * Math.floor(values.length / 5)) / values.length;
  return drawnIn.reduce((sum, value) => sum + (value - mean) ** 2, 0) / kept ** 2;
}
