import type { Sides } from "./comparison.ts";

export const SIDES = ["before", "after"] as const;
export type Side = typeof SIDES[number];

export function mapSides<Value, Result>(sides: Sides<Value>, map: (value: Value, side: Side) => Result): Sides<Result> {
  return { before: map(sides.before, "before"), after: map(sides.after, "after") };
}
