/** Tokens are small numbers: 0 for none, then one for each part of each group, then one for each highlight. */
import { PLAIN, type Style } from "../../../record/terminal/style.ts";
import { type Part, PART_STYLES } from "../../theme/default_styles.ts";
import { partStyle, type Theme } from "../../theme/theme.ts";

const PARTS: readonly Part[] = [...PART_STYLES.keys()];

/** The token of a theme's first highlight. */
export const FIRST_HIGHLIGHT: number = PARTS.length + 1;

/** The token for a part. */
export function token(part: Part): number {
  return PARTS.indexOf(part) + 1;
}

/** The part that a token stands for; undefined for a highlight. */
export function partOf(token: number): Part | undefined {
  return PARTS[token - 1];
}

/** The style of every token. */
export function tokenStyles(theme: Theme): Style[] {
  return [PLAIN, ...PARTS.map((part) => partStyle(theme, part)), ...(theme.highlights ?? []).map(({ style }) => style)];
}
