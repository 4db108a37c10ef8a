import type { LogRecord } from "../../record/record.ts";
import { csvCell, type Separator } from "./csv_cell.ts";
import { isExported } from "./text_writer.ts";
import { type AnnouncedField, announcedFields, type Getter, Values } from "../../classify/fields/values.ts";

const DEFAULT_COLUMNS: readonly string[] = ["line", "time", "elapsed", "stage", "level", "text"];

/** How a table is written. */
export interface CsvOptions {
  /** Keys and fields. The default is the rule set's fields, if it has any. */
  readonly columns?: readonly string[];
  readonly separator: Separator;
  /** Begins with a byte-order mark. */
  readonly bom: boolean;
  readonly warn: (message: string, hint: string) => void;
}

/** A table with a header. The header waits for the first line, since a rule set announces its fields before that. */
export class CsvWriter {
  readonly #options: CsvOptions;
  readonly #rowEnd: string;
  #fields: readonly AnnouncedField[] = [];
  #values: Values = new Values();
  #getters: readonly Getter[] | undefined;

  constructor(options: CsvOptions) {
    this.#options = options;
    this.#rowEnd = options.separator === "," ? "\r\n" : "\n";
  }

  write(records: readonly LogRecord[]): string {
    let text = "";
    for (const record of records) {
      if (!isExported(record)) {
        if (this.#getters === undefined) this.#fields = announcedFields(record) ?? this.#fields;
        continue;
      }
      if (this.#getters === undefined) text += this.#begin();
      text += this.#row(this.#getters!.map((get) => get(record)));
    }
    return text;
  }

  /** The header, if no line came. */
  end(): string {
    this.#values.warnOfUnknown(this.#options.warn);
    return this.#getters === undefined ? this.#begin() : "";
  }

  #begin(): string {
    const { columns, bom } = this.#options;
    const fields = columns === undefined ? this.#fields : [];
    const names = columns ?? (fields.length > 0 ? fields.map((field) => field.name) : DEFAULT_COLUMNS);
    this.#values = new Values(this.#fields);
    this.#getters = names.map((name) => this.#getter(name));
    return (bom ? "\ufeff" : "") + this.#row(fields.length > 0 ? fields.map((field) => field.header) : names);
  }

  /** The column `message`, or else the rule set's last, holds the whole of a line that does not fit the fields. */
  #getter(name: string): Getter {
    const fields = this.#fields;
    if (fields.length === 0) return this.#values.getter(name);
    const message = this.#values.fieldNamed("message") ?? fields.at(-1)!.name;
    if ((this.#values.fieldNamed(name) ?? name) !== message) return this.#values.getter(name);
    const fits = (record: LogRecord): boolean => fields.some((field) => record.fields?.[field.name] !== undefined);
    const getMessage = this.#values.getter(`fields.${message}`);
    return (record) => getMessage(record) ?? (message !== "message" && fits(record) ? undefined : record.text);
  }

  #row(values: readonly (string | number | undefined)[]): string {
    const { separator } = this.#options;
    let row = csvCell(values[0], separator);
    for (let at = 1; at < values.length; at++) row += separator + csvCell(values[at], separator);
    // Readers skip an empty line, and would lose the row.
    return (row === "" ? '""' : row) + this.#rowEnd;
  }
}
