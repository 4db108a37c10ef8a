/** The `check` section of a rule file. Its checked value is plain JSON, so that the build can prepare it. */
import type { Pieces } from "./rule_shapes.ts";
import { object, type Shape } from "./shape.ts";

export type CheckSection = Record<never, never>;

export function checkSection(_pieces: Pieces): Shape<CheckSection> {
  return object({});
}
