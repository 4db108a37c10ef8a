import { type JsonObject, type LogRecord, recordWith } from "./record.ts";

/** Makes the record that tells a renderer what it cannot know from the lines. `data` has a key for each topic. */
export function metaRecord(data: JsonObject): LogRecord {
  return recordWith({ kind: "meta", data });
}

/** One topic of a `meta` record, not yet checked; undefined for any other record. */
export function metaTopic(record: LogRecord, topic: string): unknown {
  if (record.kind !== "meta" || typeof record.data !== "object" || record.data === null) return undefined;
  return (record.data as JsonObject)[topic];
}

/** The topic `classes`: a CSS declaration list for each class label of the user's rules. The CSS is not yet safe. */
export function classStyles(record: LogRecord): [label: string, css: string][] {
  const classes = metaTopic(record, "classes");
  if (typeof classes !== "object" || classes === null) return [];
  return Object.entries(classes).filter((entry): entry is [string, string] => typeof entry[1] === "string");
}
