/** A smaller difference is not worth a jump in the stamps. */
const STEP_MS = 250;

let offset = performance.timeOrigin;

/**
 * What to add to `performance.now()` for the time of day. The two run together, until the machine sleeps or its
 * clock is set.
 */
export function wallOffset(): number {
  const [before, wall, after] = [performance.now(), Date.now(), performance.now()];
  if (after - before < 1 && Math.abs(wall - before - offset) > STEP_MS) offset = wall - before;
  return offset;
}
