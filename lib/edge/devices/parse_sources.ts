/** The operands of a capture: `[NAME=]PATH[@BAUD]`, `[NAME=]SCHEME://ADDRESS`, `-`, and a command after `--`. */
import { suggest } from "../../base/errors/suggest.ts";
import { UserError } from "../../base/errors/user_error.ts";
import type { SocketPlace, SourceSpec } from "../../input/capture/source_spec.ts";

const SCHEMES = ["tcp", "telnet", "rfc2217", "unix"] as const;
const TELNET_PORT = 23;
const HIGHEST_BAUD = 2 ** 31 - 1;

/** What a path leads to. Deno cannot describe what `<(…)` names without every permission, so that counts as missing. */
function describe(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch {
    return undefined;
  }
}

/** A baud rate from `9600` or `1.5M`. */
export function parseBaud(text: string): number {
  const [, digits, unit = ""] = /^(\d+(?:\.\d+)?)([km])?$/i.exec(text) ?? [];
  const baud = Math.round(Number(digits) * ({ k: 1e3, m: 1e6 }[unit.toLowerCase()] ?? 1));
  if (baud >= 1 && baud <= HIGHEST_BAUD) return baud;
  throw new UserError(`"${text}" is not a baud rate`, "Write it like 9600, 115200 or 1.5M.");
}

function parseAddress(scheme: string, address: string): SocketPlace {
  if (scheme === "unix") {
    if (address !== "") return { type: scheme, path: address };
    throw new UserError("unix:// needs a path", "Write it like unix:///tmp/console.sock.");
  }
  if (scheme !== "tcp" && scheme !== "telnet" && scheme !== "rfc2217") {
    throw new UserError(`cannot read ${scheme}://`, suggest(scheme, SCHEMES));
  }
  const [, bracketed, plain, digits] = /^(?:\[([^\]]+)\]|([^:/\s]+))(?::(\d+))?\/?$/.exec(address) ?? [];
  const host = bracketed ?? plain;
  const port = Number(digits ?? (scheme === "telnet" ? TELNET_PORT : 0));
  if (host !== undefined && port >= 1 && port <= 0xffff) return { type: scheme, host, port };
  throw new UserError(`${scheme}://${address} needs a host and a port`, `Write it like ${scheme}://localhost:2000.`);
}

/** A file whose name holds `=` or `@` is taken as it stands. */
function splitOperand(operand: string): { label?: string; target: string; baud?: string } {
  const [, label, rest = operand] = describe(operand) ? [] : /^([\p{L}\p{N}_.-]+)=(.+)$/su.exec(operand) ?? [];
  const hasNoRate = describe(rest) !== undefined || /^(?!rfc2217:).*:\/\//is.test(rest);
  const [, target = rest, baud] = hasNoRate ? [] : /^(.+)@([^@/]*)$/s.exec(rest) ?? [];
  return { label, target, baud };
}

function parseOperand(operand: string): SourceSpec {
  const { label, target, baud: rate } = splitOperand(operand);
  const baud = rate === undefined ? undefined : parseBaud(rate);
  if (target === "-" || target === "/dev/stdin") return { type: "stdin", name: label ?? "stdin", src: label };
  const name = label ?? target;
  const [, scheme, address] = /^(\w+):\/\/(.*)$/s.exec(target) ?? [];
  if (scheme !== undefined) return { ...parseAddress(scheme.toLowerCase(), address), name, src: name, baud };
  const src = label ?? (describe(target)?.isFile || target.startsWith("/dev/fd/") ? undefined : name);
  return { type: "path", path: target, baud, name, src };
}

/** The sources that the operands name, the command last. With none, standard input. */
export function parseSources(operands: readonly string[], argv?: readonly string[]): SourceSpec[] {
  if (argv?.length === 0) throw new UserError("no command follows --", "Write it like l2h-ts -- make.");
  const sources = (operands.length === 0 && argv === undefined ? ["-"] : operands).map(parseOperand);
  if (argv !== undefined) sources.push({ type: "command", argv, name: argv[0].replace(/.*\//, "") });
  if (sources.length === 1) return sources;
  const twice = sources.find(({ name }, index) => sources.findIndex((other) => other.name === name) < index);
  if (twice) throw new UserError(`two sources are called ${twice.name}`, "Name each, like soc=/dev/ttyUSB0.");
  if (sources.filter(({ type }) => type === "stdin").length > 1) throw new UserError("standard input is named twice");
  return sources.map((source) => ({ ...source, src: source.name }));
}

/** Whether an operand names something to capture, and not a saved log: a device, a FIFO or a socket. */
export function isLiveSource(operand: string): boolean {
  const { target } = splitOperand(operand);
  if (/^\w+:\/\//.test(target)) return true;
  if (/^\/dev\/(?:stdin$|null$|fd\/)/.test(target)) return false;
  const info = describe(target);
  return info === undefined ? /^\/dev\/(?!shm\/)/.test(target) : Boolean(info.isCharDevice || info.isFifo);
}
