/** The strings of a record beside its line: its source, tag, fields, data, notes and keys that are not known. */
import type { LogRecord } from "../../record/record.ts";

/** Gives what a string is to become. `key` is that of the object which holds it. */
export type Rewrite = (text: string, key?: string) => string;

const KEYS = ["src", "tag", "class", "fields", "data", "frames", "notes", "extra"] as const;

function rewriteJson(json: unknown, rewrite: Rewrite, key: string | undefined): unknown {
  if (typeof json === "string") return rewrite(json, key);
  if (Array.isArray(json)) return json.map((item) => rewriteJson(item, rewrite, key));
  if (typeof json !== "number" && (typeof json !== "object" || json === null)) return json;
  // A number too long for a double is kept as an object.
  if (typeof json === "number" || Object.getPrototypeOf(json) === null && "rawJSON" in json) {
    const digits = JSON.stringify(json);
    const rewritten = rewrite(digits, key);
    return rewritten === digits ? json : rewritten;
  }
  const entries = Object.entries(json).map(([name, part]) => [rewrite(name), rewriteJson(part, rewrite, name)]);
  return Object.fromEntries(entries);
}

/** Rewrites them all. Objects are copied, since records may share them. */
export function rewriteOtherKeys(record: LogRecord, rewrite: Rewrite): void {
  const keys: Partial<Record<typeof KEYS[number], unknown>> = record;
  for (const key of KEYS) if (keys[key] !== undefined) keys[key] = rewriteJson(keys[key], rewrite, undefined);
}
