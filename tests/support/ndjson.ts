/** Records written out by a test, to feed a command. */

/** NDJSON for these keys. Each record is numbered unless it says otherwise. */
export function ndjson(...records: Record<string, unknown>[]): string {
  return records.map((keys, at) => `${JSON.stringify({ l2h: 1, n: at + 1, ...keys })}\n`).join("");
}
