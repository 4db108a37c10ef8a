import { UserError } from "../../base/errors/user_error.ts";
import { type AnnouncedField, announcedFields } from "../../classify/fields/values.ts";
import { metaTopic } from "../../record/meta.ts";
import type { JsonObject, LogRecord } from "../../record/record.ts";
import type { CellCallback } from "./cell.ts";
import { Table } from "./table.ts";

/** A `decorate` for `PageWriter` that runs a cell callback as the page is written: a page carries no foreign code. */
export function cellChanger(callback: CellCallback): (record: LogRecord) => JsonObject | undefined {
  let layout: unknown;
  let fields: readonly AnnouncedField[] = [];
  let table: Table | undefined;
  return (record) => {
    if (record.kind === "meta") {
      layout = metaTopic(record, "table") ?? layout;
      fields = announcedFields(record) ?? fields;
      table = undefined;
      return undefined;
    }
    if (layout === undefined) throw new UserError("`cell` needs a table: give `columns`, or rules with a `table`");
    return (table ??= new Table(layout, fields)).changes(record, callback);
  };
}
