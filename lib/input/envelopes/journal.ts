/** An entry of `journalctl -o json`. Works in a browser. */
import { decodeMixed } from "../../base/bytes/decode.ts";
import { formatTime } from "../../base/time/wall_time.ts";
import type { JsonObject, Level } from "../../record/record.ts";
import type { Unwrapped } from "./unwrapped.ts";

const SEVERITIES: readonly Level[] = ["fatal", "fatal", "fatal", "error", "warn", "info", "info", "debug"];
/** journalctl writes null for a value of over 4,096 bytes. */
const LEFT_OUT = "[long message left out; journalctl --all keeps it]";

/** The unit that a message is about goes before the one that sent it, which for "Failed to start" is systemd's own. */
const FIELDS: Readonly<Record<string, readonly string[]>> = {
  host: ["_HOSTNAME"],
  process: ["SYSLOG_IDENTIFIER", "_COMM"],
  pid: ["_PID", "SYSLOG_PID"],
  unit: ["UNIT", "USER_UNIT", "COREDUMP_UNIT", "OBJECT_SYSTEMD_UNIT", "_SYSTEMD_UNIT"],
};

/** The journal writes a value that is not printable as bytes, and a field that was given twice as a list. */
function valuesOf(field: unknown): string[] {
  if (!Array.isArray(field)) return typeof field === "string" || typeof field === "number" ? [`${field}`] : [];
  return typeof field[0] === "number" ? [decodeMixed(Uint8Array.from(field))] : field.flatMap(valuesOf);
}

function fieldsOf(entry: JsonObject): Record<string, string> | undefined {
  let fields: Record<string, string> | undefined;
  for (const name in FIELDS) {
    const key = FIELDS[name].find((key) => (entry[key] ?? undefined) !== undefined);
    const value = key === undefined ? undefined : valuesOf(entry[key])[0];
    if (value !== undefined) (fields ??= {})[name] = value;
  }
  return fields;
}

function micros(field: unknown): number | undefined {
  const value = Number(valuesOf(field)[0]);
  return value >= 0 && value < 2 ** 53 ? value : undefined;
}

/** The kernel's first lines all reach the journal at once, seconds late, so they take the kernel's own stamp. */
export function fromJournal(entry: JsonObject): Unwrapped | undefined {
  const wall = micros(entry.__REALTIME_TIMESTAMP);
  if (wall === undefined) return undefined;
  const received = micros(entry.__MONOTONIC_TIMESTAMP);
  const uptime = received === undefined
    ? undefined
    : { received, written: micros(entry._SOURCE_MONOTONIC_TIMESTAMP) ?? received };
  const [priority = ""] = valuesOf(entry.PRIORITY);
  return {
    message: entry.MESSAGE === null ? LEFT_OUT : valuesOf(entry.MESSAGE).join("\n"),
    time: formatTime(uptime === undefined ? wall : wall - uptime.received + uptime.written, 0),
    level: /^[0-7]$/.test(priority) ? SEVERITIES[Number(priority)] : undefined,
    fields: fieldsOf(entry),
    bootId: valuesOf(entry._BOOT_ID)[0],
    uptime,
  };
}
