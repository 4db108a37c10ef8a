/** The `meta` topics `page` and `table`. Works in a browser. */
import type { JsonObject } from "../record.ts";

export const ALIGNMENTS = ["left", "right", "center"] as const;

/** A CSS declaration list for each value of a field. */
export type ColoursByValue = { readonly field: string; readonly styles: Readonly<Record<string, string>> };

export type ColumnLayout = {
  /** The name of a field or key, or a template like `{file}({line})`. */
  readonly value: string;
  readonly header?: string;
  /** In characters. */
  readonly width?: number;
  readonly align?: typeof ALIGNMENTS[number];
  readonly colors?: ColoursByValue;
};

export type TableLayout = {
  /** By default, the fields of the rule set. */
  readonly columns?: readonly (string | ColumnLayout)[];
  /** A name or template for a full-width row under the columns. */
  readonly below?: string;
  readonly colors?: ColoursByValue;
};

export type PageLayout = {
  readonly title?: string;
  readonly font?: string;
  /** In pixels. */
  readonly fontSize?: number;
  readonly color?: string;
  readonly background?: string;
};

/** The template that a column's `value` stands for. */
export function templateOf(value: string): string {
  return /[{}]/.test(value) ? value : `{${value}}`;
}

/** The keys of a JSON value; none if it is no object. */
export function keysOf(json: unknown): JsonObject {
  return typeof json === "object" && json !== null ? json as JsonObject : {};
}

function text(json: unknown): string | undefined {
  return typeof json === "string" ? json : undefined;
}

function within(json: unknown, least: number, most: number): number | undefined {
  return typeof json === "number" && json >= least && json <= most ? json : undefined;
}

function coloursFromJson(json: unknown): ColoursByValue | undefined {
  const { field, styles } = keysOf(json);
  const entries = Object.entries(keysOf(styles)).map(([value, css]) => [value, text(css) ?? ""]);
  return typeof field === "string" ? { field, styles: Object.fromEntries(entries) } : undefined;
}

function columnFromJson(json: unknown): ColumnLayout {
  const { value, header, width, align, colors } = keysOf(json);
  return {
    value: text(json) ?? text(value) ?? "text",
    header: text(header),
    width: within(width, 1, 500),
    align: ALIGNMENTS.find((name) => name === align),
    colors: coloursFromJson(colors),
  };
}

/** Checks a table that came in a stream or a page. What is not understood is dropped. */
export function tableFromJson(
  json: unknown,
): Omit<TableLayout, "columns"> & { readonly columns: readonly ColumnLayout[] } {
  const { columns, below, colors } = keysOf(json);
  return {
    columns: Array.isArray(columns) ? columns.map(columnFromJson) : [],
    below: text(below),
    colors: coloursFromJson(colors),
  };
}

/** Checks the same of a page's look. Its CSS values are not yet safe. */
export function pageFromJson(json: unknown): PageLayout {
  const { title, font, fontSize, color, background } = keysOf(json);
  return {
    title: text(title),
    font: text(font),
    fontSize: within(fontSize, 8, 32),
    color: text(color),
    background: text(background),
  };
}
