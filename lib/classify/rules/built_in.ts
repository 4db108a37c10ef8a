import arubaCx from "../../../rules/aruba-cx.jsonc" with { type: "text" };
import blocks from "../../../rules/blocks.jsonc" with { type: "text" };
import ciscoIos from "../../../rules/cisco-ios.jsonc" with { type: "text" };
import defaults from "../../../rules/default.jsonc" with { type: "text" };
import levels from "../../../rules/levels.jsonc" with { type: "text" };
import stages from "../../../rules/stages.jsonc" with { type: "text" };
import timing from "../../../rules/timing.jsonc" with { type: "text" };

/** The text of each built-in rule set, by its name. */
export const BUILT_IN: ReadonlyMap<string, string> = new Map(Object.entries({
  "aruba-cx": arubaCx,
  blocks,
  "cisco-ios": ciscoIos,
  default: defaults,
  levels,
  stages,
  timing,
}));
