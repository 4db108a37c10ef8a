/** The `redact` section of a rule file. Its checked value is plain JSON, so that the build can prepare it. */
import type { Pieces } from "./rule_shapes.ts";
import { object, type Shape } from "./shape.ts";

export type RedactSection = Record<never, never>;

export function redactSection(_pieces: Pieces): Shape<RedactSection> {
  return object({});
}
