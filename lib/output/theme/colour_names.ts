import { suggest } from "../../base/errors/suggest.ts";
import { UserError } from "../../base/errors/user_error.ts";
import type { Colour } from "../../record/terminal/style.ts";
import { isColour } from "./theme.ts";

/** The terminal's eight colours, in its order. */
export const BASIC_COLOURS = ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"] as const;

/** The names of colours 0 to 15. */
export const COLOUR_NAMES: readonly string[] = [...BASIC_COLOURS, ...BASIC_COLOURS.map((name) => `bright_${name}`)];

/** Reads a colour's name, its number among the 256, or `#rrggbb`. `default` gives undefined. `where` is for errors. */
export function parseColour(value: unknown, where: string): Colour | undefined {
  const name = String(value).toLowerCase().replace("-", "_");
  if (name === "default" || name === "") return undefined;
  const colour = COLOUR_NAMES.includes(name) ? COLOUR_NAMES.indexOf(name) : /^\d+$/.test(name) ? Number(name) : name;
  if (isColour(colour)) return colour;
  throw new UserError(`${where}: unknown colour "${value}"`, suggest(name, ["default", ...COLOUR_NAMES]));
}
