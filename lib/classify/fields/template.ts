/** The templates of `l2h-totext --format`: `{name}`, `{name:>8.3}`, `{time:%H:%M}`, and strftime outside braces. */
import { UserError } from "../../base/errors/user_error.ts";
import type { LogRecord } from "../../record/record.ts";
import { formatByPattern } from "../../base/time/time_pattern.ts";
import type { Values } from "./values.ts";

/** Makes the text for one record. */
export type Render = (record: LogRecord) => string;

const PIECE = /\{\{|\}\}|\{([^{}:]+)(?::([^{}]*))?\}|[{}]|[^{}]+/g;
const LAYOUT = /^([<>]?)(0?)(\d{0,3})(?:\.(\d\d?))?[dfs]?$/;
const ESCAPES: Readonly<Record<string, string>> = { "\\t": "\t", "\\n": "\n", "\\\\": "\\" };

function clock(pattern: string, withoutTime: string): Render {
  return (record) => record.time === undefined ? withoutTime : formatByPattern(pattern, record.time);
}

function literal(source: string): Render {
  const text = source.replace(/\\[tn\\]/g, (escape) => ESCAPES[escape]);
  if (!text.includes("%")) return () => text;
  return clock(text, text.replace(/%(?:(%)|[-_:\d]?[A-Za-z])/g, "$1"));
}

function placeholder(name: string, layout: string, values: Values, what: string): Render {
  if (name === "time" && layout.includes("%")) return clock(layout, "");
  const [isValid, side, zero, width, digits] = LAYOUT.exec(layout) ?? [];
  if (isValid === undefined) {
    throw new UserError(
      `${what} cannot lay out {${name}:${layout}}`,
      "Write it like {level:5}, {t:>9.3} or {time:%T}.",
    );
  }
  const get = values.getter(name);
  return (record) => {
    const value = get(record) ?? "";
    const isNumber = typeof value === "number";
    const text = digits === undefined ? `${value}` : isNumber ? value.toFixed(+digits) : value.slice(0, +digits);
    const isRight = side === "" ? isNumber : side === ">";
    return isRight ? text.padStart(+width, zero || " ") : text.padEnd(+width);
  };
}

/** Compiles a template. A value that a line lacks is empty. `what` names it in an error. */
export function compileTemplate(template: string, values: Values, what = "--format"): Render {
  const parts = [...template.matchAll(PIECE)].map(([piece, name, layout = ""]): Render => {
    if (name !== undefined) return placeholder(name.trim(), layout, values, what);
    if (piece === "{" || piece === "}") {
      throw new UserError(`${what} has a stray ${piece}`, "Write a key like {text}, and a brace itself as {{ or }}.");
    }
    return literal(piece === "{{" || piece === "}}" ? piece[0] : piece);
  });
  return (record) => {
    let text = "";
    for (const part of parts) text += part(record);
    return text;
  };
}
