/** A theme: plain JSON that says what differs from the default. Works in a browser. */
import { metaRecord, metaTopic } from "../../record/meta.ts";
import type { JsonObject, LogRecord } from "../../record/record.ts";
import type { Colour, Style } from "../../record/terminal/style.ts";
import { type Group, GROUPS, type Part, PART_STYLES } from "./default_styles.ts";

/** Whole words, or the matches of a regex, that a user wants in a style. */
export type Highlight =
  | { readonly words: readonly string[]; readonly style: Style }
  | { readonly regex: string; readonly style: Style };

/** `{}` is the default theme. */
export interface Theme {
  readonly styles?: Readonly<Partial<Record<Part, Style>>>;
  /** They lie over all other colour. Where two overlap, the earlier one wins. */
  readonly highlights?: readonly Highlight[];
  /** The groups that are not painted. */
  readonly off?: readonly Group[];
  /** The characters that open and close a quote. */
  readonly quotes?: string;
}

/** The style that `theme` gives to a part. */
export function partStyle(theme: Theme, part: Part): Style {
  return theme.styles?.[part] ?? PART_STYLES.get(part)!;
}

/** Whether `theme` paints a group. */
export function isOn(theme: Theme, group: Group): boolean {
  return !theme.off?.includes(group);
}

/** Whether `theme` changes nothing. */
export function isDefaultTheme(theme: Theme): boolean {
  return JSON.stringify(theme) === "{}";
}

/** `over` laid on `under`. A highlight that both have is kept once. */
export function mergeThemes(under: Theme, over: Theme): Theme {
  const styles = { ...under.styles, ...over.styles };
  const all = [...over.highlights ?? [], ...under.highlights ?? []];
  const highlights = [...new Map(all.map((highlight) => [JSON.stringify(highlight), highlight])).values()];
  return {
    styles: Object.keys(styles).length > 0 ? styles : undefined,
    highlights: highlights.length > 0 ? highlights : undefined,
    off: over.off ?? under.off,
    quotes: over.quotes ?? under.quotes,
  };
}

/** The `meta` record that takes a theme down a pipeline. */
export function themeRecord(theme: Theme): LogRecord {
  return metaRecord({ theme });
}

/** The theme that a `meta` record carries, if it does. */
export function themeOfRecord(record: LogRecord): Theme | undefined {
  const json = metaTopic(record, "theme");
  return json === undefined ? undefined : themeFromJson(json);
}

function asObject(json: unknown): JsonObject {
  return typeof json === "object" && json !== null ? json as JsonObject : {};
}

function asList(json: unknown): readonly unknown[] {
  return Array.isArray(json) ? json : [];
}

/** Whether `value` is one of the 256 colours, or `#rrggbb`. */
export function isColour(value: unknown): value is Colour {
  return typeof value === "string" ? /^#[0-9a-f]{6}$/i.test(value) : value === (Number(value) & 255);
}

/** The switches of a style. */
export const ATTRIBUTES = ["bold", "faint", "italic", "underline", "inverse", "strike"] as const;

function styleFromJson(json: unknown): Style {
  return Object.fromEntries(
    Object.entries(asObject(json)).filter(([key, value]) =>
      key === "fg" || key === "bg" ? isColour(value) : value === true && ATTRIBUTES.some((name) => name === key)
    ),
  );
}

function highlightFromJson(json: unknown): Highlight {
  const { words, regex, style } = asObject(json);
  return typeof regex === "string"
    ? { regex, style: styleFromJson(style) }
    : { words: asList(words).filter((word) => typeof word === "string"), style: styleFromJson(style) };
}

/** Checks a theme that came in a stream or a page. What is not understood is dropped, so the result is safe to show. */
function themeFromJson(json: unknown): Theme {
  const { styles, highlights, off, quotes } = asObject(json);
  const known = Object.entries(asObject(styles)).filter(([part]) => PART_STYLES.has(part as Part));
  return mergeThemes({}, {
    styles: Object.fromEntries(known.map(([part, style]) => [part, styleFromJson(style)])),
    highlights: asList(highlights).map(highlightFromJson),
    off: Array.isArray(off) ? GROUPS.filter((group) => off.includes(group)) : undefined,
    quotes: typeof quotes === "string" && /^[!-~]*$/.test(quotes) ? quotes : undefined,
  });
}
