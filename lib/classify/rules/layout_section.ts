/** The `page` and `table` sections of a rule file. They travel as they are, as `meta` topics. See docs/page.md. */
import { UserError } from "../../base/errors/user_error.ts";
import { compileTemplate } from "../fields/template.ts";
import { Values } from "../fields/values.ts";
import {
  ALIGNMENTS,
  type ColumnLayout,
  type PageLayout,
  type TableLayout,
  templateOf,
} from "../../record/page/layout.ts";
import { dictionary, list, number, object, oneOf, refine, type Shape, string } from "./shape.ts";

function within(least: number, most: number, unit: string): Shape<number> {
  return refine(number, (value, what) => {
    if (value >= least && value <= most) return value;
    throw new UserError(`${what} must be from ${least} to ${most} ${unit}`);
  });
}

const colour: Shape<string> = refine(string, (value, what) => {
  if (/^(?:#(?:[0-9a-f]{3}){1,2}|[a-z]+|(?:rgb|hsl)\([\w\s.,%]+\))$/i.test(value)) return value;
  throw new UserError(`${what} is no colour: "${value}"`, 'Write it like "#1b2330" or "navy".');
});

const cellValue: Shape<string> = refine(string, (value) => {
  compileTemplate(templateOf(value), new Values(), "the column");
  return value;
});

const colors = object({ field: string, styles: dictionary(string) }, ["field", "styles"]);

const fullColumn = object({
  value: cellValue,
  header: string,
  width: within(1, 500, "characters"),
  align: oneOf(...ALIGNMENTS),
  colors,
}, ["value"]);

const column: Shape<string | ColumnLayout> = (node, what) =>
  (node.type === "string" ? cellValue : fullColumn)(node, node.type === "string" ? what : "a column");

/** The page's heading, font and colours. */
export const pageSection: Shape<PageLayout> = object({
  title: string,
  font: string,
  fontSize: within(8, 32, "pixels"),
  color: colour,
  background: colour,
});

/** The columns of the page. */
export const tableSection: Shape<TableLayout> = object({ columns: list(column), below: cellValue, colors });
