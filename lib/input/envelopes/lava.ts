/** A line of a LAVA job's log, which is YAML that is nearly JSON. Works in a browser. */
import { fromBase64 } from "../../base/bytes/base64.ts";
import { decodeMixed } from "../../base/bytes/decode.ts";
import type { JsonObject, Level } from "../../record/record.ts";
import { parseObject, recordTime, type Unwrapped } from "./unwrapped.ts";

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

const YAML_ESCAPES: Readonly<Record<string, string>> = {
  0: "00",
  a: "07",
  v: "0b",
  e: "1b",
  " ": "20",
  N: "85",
  _: "a0",
  L: "20",
  P: "20",
};

function jsonEscapes(yaml: string): string {
  return yaml.replace(/\\(?:x([0-9a-f]{2})|U([0-9a-f]{8})|(.))/gi, (escape, byte, point, letter) => {
    if (point !== undefined) return String.fromCodePoint(Math.min(0x10ffff, parseInt(point, 16)));
    const code = byte ?? YAML_ESCAPES[letter];
    return code === undefined ? escape : `\\u00${code}`;
  });
}

/** A string with the tag before it, if it has one; or the tag or anchor of a list or map; or an alias. */
const TOKEN = /(?:(![^\s"]*) )?("[^"\\]*(?:\\.[^"\\]*)*")|[!&][^\s"]* |(\*\w+)/g;
const SCALAR_TAGS = ["!", "!!int", "!!float", "!!bool", "!!null"];
const JSON_SCALAR = /^"(-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?|true|false|null)"$/;

/** LAVA quotes every value, so a tag says which are numbers, as in `! "10"`. */
function yamlToJson(yaml: string): string {
  return yaml.replace(TOKEN, (_, tag = "", quoted?: string, alias?: string) => {
    if (quoted === undefined) return alias === undefined ? "" : `"${alias}"`;
    if (tag === "!!binary") return JSON.stringify(decodeMixed(fromBase64(quoted.replace(/\\n|["\s]/g, ""))));
    return SCALAR_TAGS.includes(tag) && JSON_SCALAR.exec(quoted)?.[1] || jsonEscapes(quoted);
  });
}

/** Only `target` is the board's console. The rest is tagged, so that it is not taken for the boot's own. */
export function fromLava(yaml: string): Unwrapped | undefined {
  const { dt, lvl, msg, ns } = parseObject(yamlToJson(yaml));
  const time = recordTime(dt);
  if (time === undefined || typeof lvl !== "string" || msg === undefined) return undefined;
  const tag = lvl === "target" ? undefined : lvl === "feedback" && typeof ns === "string" ? ns : "lava";
  const level = lvl === "results" && (msg as JsonObject | null)?.result === "fail" ? "error" : LAVA_LEVELS.get(lvl);
  return { message: typeof msg === "string" ? msg : JSON.stringify(msg), time, level, tag };
}
