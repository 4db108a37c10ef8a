/** The logs that the benchmarks read. They are made once, in build/bench. */
import { concat } from "../lib/base/bytes/concat.ts";
import { CORPUS } from "../tests/support/needs.ts";
import { ROOT } from "../tests/support/shell.ts";

const REAL_LOGS = [
  "boot/rpi1-uboot-panic.log",
  "boot/chromebook-coreboot-systemd.log",
  "system/journalctl-short-catalog.log",
  "system/journalctl-short-reboot.log",
  "system/dmesg-ubuntu.log",
];
const FOLDER = `${ROOT}/build/bench/${CORPUS === "" ? "example" : "real"}`;

/** What the logs are made of, for a report. */
export const ORIGIN: string = CORPUS === ""
  ? "copies of examples/boot.log, since L2H_CORPUS names no folder of real logs"
  : "90 copies of five real logs";

function made(name: string, parts: () => Iterable<Uint8Array>): string {
  const path = `${FOLDER}/${name}`;
  Deno.mkdirSync(FOLDER, { recursive: true });
  if ([...Deno.readDirSync(FOLDER)].some((entry) => entry.name === name)) return path;
  for (const part of parts()) Deno.writeFileSync(`${path}.part`, part, { append: true });
  Deno.renameSync(`${path}.part`, path);
  return path;
}

/** 50 MB, in which every line comes many times. */
export function repeatedLog(): string {
  return made("repeated.log", () => {
    const paths = CORPUS === "" ? [`${ROOT}/examples/boot.log`] : REAL_LOGS.map((name) => `${CORPUS}/${name}`);
    const once = concat(paths.map((path) => Deno.readFileSync(path)));
    return Array(CORPUS === "" ? Math.round(50e6 / once.length) : 90).fill(once);
  });
}

/** The same lines, each with a word of its own at its end, so that nothing can be gained by remembering lines. */
export function uniqueLog(): string {
  return made("unique.log", () => {
    let count = 0;
    const text = Deno.readTextFileSync(repeatedLog()).replace(/\r*\n/g, (end) => ` q${(count++).toString(36)}${end}`);
    return [new TextEncoder().encode(text)];
  });
}

function bootLogs(): Uint8Array[] {
  const paths = CORPUS === ""
    ? [`${ROOT}/examples/boot.log`]
    : [...Deno.readDirSync(`${CORPUS}/boot`)].map(({ name }) => `${CORPUS}/boot/${name}`).sort();
  return Array.from({ length: 500 }, (_, at) => Deno.readFileSync(paths[at % paths.length]));
}

/** A folder of 500 boot logs. */
export function manyBoots(): string {
  Deno.mkdirSync(`${FOLDER}/boots`, { recursive: true });
  bootLogs().forEach((log, at) => Deno.writeFileSync(`${FOLDER}/boots/${at}.log`, log));
  return `${FOLDER}/boots`;
}

/** The same as one file. */
export function joinedBoots(): string {
  return made("joined.log", bootLogs);
}

/** Ten times `repeatedLog`. */
export function hugeLog(): string {
  return made("huge.log", () => Array(10).fill(Deno.readFileSync(repeatedLog())));
}

/** 100 MB with no line end. */
export function oneLongLine(): string {
  return made("line.log", () => Array(100).fill(new TextEncoder().encode("an error 12 /a/b c=d".repeat(50_000))));
}

/** 100 MB of random bytes. */
export function randomBytes(): string {
  return made("random.log", function* (): Generator<Uint8Array> {
    for (let size = 0; size < 100e6; size += 50_000) yield crypto.getRandomValues(new Uint8Array(50_000));
  });
}
