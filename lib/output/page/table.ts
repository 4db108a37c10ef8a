/** Cuts a record into the cells of a table. Works in a browser. */
import { UserError } from "../../base/errors/user_error.ts";
import { compileTemplate, type Render } from "../../classify/fields/template.ts";
import { type AnnouncedField, Values } from "../../classify/fields/values.ts";
import type { JsonObject, LogRecord } from "../../record/record.ts";
import { defaultHeader } from "../../classify/fields/default_header.ts";
import type { CellCallback, CellChange } from "./cell.ts";
import { type ColoursByValue, type ColumnLayout, keysOf, tableFromJson, templateOf } from "../../record/page/layout.ts";

/** The key of a record that holds what a cell callback changed, by column. */
const CELLS_KEY = "cells";

type StyleOf = (record: LogRecord) => string | undefined;

export interface Column extends ColumnLayout {
  readonly header: string;
  readonly render: Render;
  readonly styleOf: StyleOf;
}

export class Table {
  readonly columns: readonly Column[];
  /** The full-width row under the columns. */
  readonly below: Column | undefined;
  /** The column that takes the width that is left, and the lines that do not fit the fields. */
  readonly message: Column;
  /** The style of a whole row, as CSS that is not yet safe. */
  readonly styleOf: StyleOf;
  readonly #fields: readonly AnnouncedField[];
  readonly #values: Values;

  /** `json` is the topic `table`, and `fields` are those of the rule set. */
  constructor(json: unknown, fields: readonly AnnouncedField[], values: Values = new Values(fields)) {
    this.#fields = fields;
    this.#values = values;
    const { columns, below, colors } = tableFromJson(json);
    const names = fields.length > 0 ? fields.map((field) => field.name) : ["text"];
    const byDefault = names.filter((name) => name !== below || names.length === 1).map((value) => ({ value }));
    this.columns = (columns.length > 0 ? columns : byDefault).map((layout) => this.#column(layout));
    this.below = below === undefined ? undefined : this.#column({ value: below });
    const isMessage = ({ value }: Column): boolean => /^(?:message|text)$/.test(values.fieldNamed(value) ?? value);
    this.message = this.below ?? this.columns.find(isMessage) ?? this.columns.at(-1)!;
    this.styleOf = this.#colours(colors);
  }

  /** Whether the line has cells. Any other is shown whole. */
  fits(record: LogRecord): boolean {
    if (record.kind !== undefined) return false;
    return this.#fields.length === 0 || this.#fields.some(({ name }) => record.fields?.[name] !== undefined);
  }

  /** What a cell shows. */
  cell(column: Column, record: LogRecord): { readonly text: string; readonly style: string | undefined } {
    const { text, style } = keysOf(keysOf(record.extra?.[CELLS_KEY])[column.value]);
    return {
      text: typeof text === "string" ? text : column.render(record),
      style: typeof style === "string" ? style : column.styleOf(record),
    };
  }

  /** The key that keeps what `callback` makes of a line's cells; undefined if it changes none. */
  changes(record: LogRecord, callback: CellCallback): JsonObject | undefined {
    const changes: [string, CellChange][] = [];
    for (const column of this.below ? [...this.columns, this.below] : this.columns) {
      // Some values count lines, so every line is rendered.
      const cell = { column: column.value, text: column.render(record), record };
      const { text, style } = (this.fits(record) ? callback(cell) : undefined) ?? {};
      if (text === undefined && style === undefined) continue;
      changes.push([column.value, { text: text === undefined ? text : String(text), style }]);
    }
    return changes.length === 0 ? undefined : { [CELLS_KEY]: Object.fromEntries(changes) };
  }

  #column(layout: ColumnLayout): Column {
    const name = this.#values.fieldNamed(layout.value);
    const words = layout.value.replace(/\{([^{}:]*)[^{}]*\}/g, "$1");
    // Beside the headers of a rule file's fields, a key is written as they are.
    const header = layout.header ?? this.#fields.find((field) => field.name === name)?.header ??
      (this.#fields.length > 0 ? defaultHeader(words) : words);
    return { ...layout, header, render: this.#render(layout.value), styleOf: this.#colours(layout.colors) };
  }

  #render(value: string): Render {
    try {
      return compileTemplate(templateOf(value), this.#values);
    } catch (error) {
      // A rule file and a flag are checked first. This one came in a stream, and the log matters more than one column.
      if (error instanceof UserError) return () => "";
      throw error;
    }
  }

  #colours(colours: ColoursByValue | undefined): StyleOf {
    if (colours === undefined) return () => undefined;
    const styles = new Map(Object.entries(colours.styles));
    const render = this.#render(colours.field);
    return (record) => styles.get(render(record).trim()) ?? styles.get("*");
  }
}
