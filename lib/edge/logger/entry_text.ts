import { tslogStamp } from "../../base/time/wall_time.ts";
import { UserError } from "../../base/errors/user_error.ts";
import { formatByPattern } from "../../base/time/time_pattern.ts";
import type { Level, LogRecord } from "../../record/record.ts";
import type { StampStyle } from "./options.ts";

type Render = (record: LogRecord) => string;

const STAMPS: ReadonlyMap<string, Render> = new Map(Object.entries<Render>({
  datetime: (record) => tslogStamp(record.time!),
  time: (record) => record.time!.slice(11, 23),
  iso: (record) => record.time!,
  elapsed: (record) => `[${record.t!.toFixed(6).padStart(12)}]`,
  none: () => "",
}));

const LEVEL_SGR: Readonly<Record<Level, string>> = {
  fatal: "1;7;31",
  error: "1;31",
  warn: "33",
  info: "32",
  debug: "2",
};

/** Makes lines like `2026-03-01 14:39:11.771402 WARN  [net] link is down {"port":3}`, which l2h reads back. */
export function entryText(style: StampStyle, hasColour: boolean): Render {
  const stamp = style.includes("%") ? (record: LogRecord) => formatByPattern(style, record.time!) : STAMPS.get(style);
  if (stamp === undefined) {
    throw new UserError(`unknown stamp "${style}": give a strftime pattern, or ${[...STAMPS.keys()].join(", ")}`);
  }
  const paint = (sgr: string, text: string): string => hasColour && text !== "" ? `\x1b[${sgr}m${text}\x1b[0m` : text;
  return (record) => {
    const { level = "info", tag, text, data } = record;
    // JSON escapes the other control characters itself.
    const json = JSON.stringify(data)?.replace(/[\x7f-\x9f]/g, (code) => `\\u00${code.charCodeAt(0).toString(16)}`);
    return [
      paint("2", stamp(record)),
      paint(LEVEL_SGR[level], level.toUpperCase()) + " ".repeat(5 - level.length),
      paint("36", tag === undefined ? "" : `[${tag}]`),
      text,
      paint("2", json ?? ""),
    ].filter((part) => part !== "").join(" ");
  };
}
