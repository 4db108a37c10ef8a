/** Logs that wrap each message: journalctl's JSON, Docker's json-file, CRI and LAVA. Works in a browser. */
import { decodeMixed } from "../../base/bytes/decode.ts";
import { formatTime } from "../../base/time/wall_time.ts";
import type { JsonObject, Level } from "../../record/record.ts";

/** A message, and what its envelope says about it. */
export interface Unwrapped {
  /** With its escapes and inner line ends. */
  readonly message: string;
  readonly time?: string;
  readonly level?: Level;
  readonly tag?: string;
  readonly fields?: Readonly<Record<string, string>>;
  readonly bootId?: string;
  /** The runtime cut a long line, and the next envelope of this stream goes on with it. */
  readonly isCut?: boolean;
}

const SEVERITIES: readonly Level[] = ["fatal", "fatal", "fatal", "error", "warn", "info", "info", "debug"];
const LAVA_LEVELS: ReadonlyMap<unknown, Level> = new Map(
  Object.entries({
    debug: "debug",
    info: "info",
    results: "info",
    warning: "warn",
    error: "error",
    exception: "error",
  }),
) as ReadonlyMap<unknown, Level>;
const RFC_3339 = /^(\d{4}-[01]\d-[0-3]\dT[0-2]\d:[0-5]\d:[0-6]\d)(?:\.(\d+))?(Z|[+-]\d\d:\d\d)?$/;
const CRI = /^(\S{20,35}) (stdout|stderr) ([FP])(?::\S*)?(?: |$)/;

function recordTime(value: unknown): string | undefined {
  const [, seconds, fraction = "", zone = ""] = typeof value === "string" && RFC_3339.exec(value) || [];
  return seconds && `${seconds}.${fraction.slice(0, 6).padEnd(6, "0")}${zone === "Z" ? "+00:00" : zone}`;
}

function stringsOf(values: JsonObject): Record<string, string> | undefined {
  const entries = Object.entries(values).filter((entry): entry is [string, string] => typeof entry[1] === "string");
  return entries.length === 0 ? undefined : Object.fromEntries(entries);
}

/** The journal writes a value that is not printable as bytes, and a field that was given twice as a list. */
function journalText(value: unknown): string | undefined {
  if (!Array.isArray(value)) return typeof value === "string" ? value : undefined;
  return typeof value[0] === "number" ? decodeMixed(Uint8Array.from(value)) : value.map(journalText).join("\n");
}

function fromJournal(entry: JsonObject): Unwrapped | undefined {
  const message = journalText(entry.MESSAGE);
  const micros = Number(entry.__REALTIME_TIMESTAMP);
  if (message === undefined || !(micros >= 0 && micros < 2 ** 53)) return undefined;
  return {
    message,
    time: formatTime(micros, 0),
    level: /^[0-7]$/.test(String(entry.PRIORITY)) ? SEVERITIES[Number(entry.PRIORITY)] : undefined,
    fields: stringsOf({
      host: entry._HOSTNAME,
      process: entry.SYSLOG_IDENTIFIER ?? entry._COMM,
      pid: entry._PID ?? entry.SYSLOG_PID,
      unit: entry._SYSTEMD_UNIT,
    }),
    bootId: journalText(entry._BOOT_ID),
  };
}

function fromDocker({ log, stream, time }: JsonObject): Unwrapped | undefined {
  if (typeof log !== "string" || stream !== "stdout" && stream !== "stderr") return undefined;
  return { message: log, time: recordTime(time), fields: { stream }, isCut: !log.endsWith("\n") };
}

/** Only `target` is the board's console. The rest is tagged, so that it is not taken for the boot's own. */
function fromLava({ dt, lvl, msg, ns }: JsonObject): Unwrapped | undefined {
  const time = recordTime(dt);
  if (time === undefined || typeof lvl !== "string" || msg === undefined) return undefined;
  const tag = lvl === "target" ? undefined : lvl === "feedback" && typeof ns === "string" ? ns : "lava";
  const level = lvl === "results" && (msg as JsonObject | null)?.result === "fail" ? "error" : LAVA_LEVELS.get(lvl);
  return { message: typeof msg === "string" ? msg : JSON.stringify(msg), time, level, tag };
}

const YAML_ESCAPES: Readonly<Record<string, string>> = {
  0: "00",
  a: "07",
  v: "0b",
  e: "1b",
  " ": "20",
  N: "85",
  _: "a0",
};

/** LAVA writes YAML that is JSON but for a few escapes. */
function yamlToJson(yaml: string): string {
  return yaml.replace(/\\(?:x([0-9a-f]{2})|U([0-9a-f]{8})|(.))/gi, (escape, byte, point, letter) => {
    if (point !== undefined) return String.fromCodePoint(Math.min(0x10ffff, parseInt(point, 16)));
    const code = byte ?? YAML_ESCAPES[letter];
    return code === undefined ? escape : `\\u00${code}`;
  });
}

function parseObject(json: string): JsonObject {
  try {
    return JSON.parse(json);
  } catch {
    return {};
  }
}

/** A cheap test, true of the text of every envelope. */
export function mayBeEnvelope(text: string): boolean {
  if (text.length < 29) return false;
  const first = text.charCodeAt(0);
  if (first === 0x32 || first === 0x31) return text.charCodeAt(10) === 0x54 && CRI.test(text);
  return first === 0x7b || first === 0x2d && text.charCodeAt(2) === 0x7b ||
    first === 0x64 && text.startsWith("data: {");
}

/** What a line wraps; undefined if it is no envelope. Give it the line as it came. */
export function unwrap(line: string): Unwrapped | undefined {
  const cri = CRI.exec(line);
  if (cri !== null) {
    const time = recordTime(cri[1]);
    return time === undefined
      ? undefined
      : { message: line.slice(cri[0].length), time, fields: { stream: cri[2] }, isCut: cri[3] === "P" };
  }
  const json = line.slice(line.indexOf("{"));
  if (/^\{ ?"dt"/.test(json) && json.includes('"lvl"')) return fromLava(parseObject(yamlToJson(json)));
  if (json.includes('"__REALTIME_TIMESTAMP"')) return fromJournal(parseObject(json));
  return json.includes('"log"') && json.includes('"stream"') ? fromDocker(parseObject(json)) : undefined;
}

/** The lines of a message, with their escapes. */
export function messageLines(message: string): string[] {
  return message.replace(/\r*\n$/, "").split(/\r*\n/);
}
