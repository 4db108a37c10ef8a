import type { Style } from "../../record/terminal/style.ts";
import { COLOUR_NAMES } from "./colour_names.ts";
import { DEFAULT_STYLES } from "./default_styles.ts";

function styleToml(style: Style): string {
  const pairs = Object.entries(style).map(([key, value]) =>
    `${key} = ${JSON.stringify(typeof value === "number" ? COLOUR_NAMES[value] ?? value : value)}`
  );
  return pairs.length === 0 ? "{}" : `{ ${pairs.join(", ")} }`;
}

/** The default theme as a file to start from. It is made from the code, so it cannot drift. */
export function defaultThemeFile(): string {
  const tables = Object.entries(DEFAULT_STYLES).map(([group, parts]) =>
    [`[${group}]`, ...Object.entries(parts).map(([part, style]) => `${part} = ${styleToml(style)}`)].join("\n")
  );
  return ["# The default theme of l2h. Keep what you change; see l2h help themes.", ...tables].join("\n\n") + "\n";
}
