import code from "../../../build/kernel-records.txt" with { type: "text" };
import { Kernel } from "../../base/bytes/kernel.ts";
import type { LogRecord } from "../record.ts";
import { formatLabels, formatOpening, formatRecord } from "./format_record.ts";
import { Has, Row } from "./line_row.ts";
import { verbatimJson } from "./verbatim.ts";

interface Exports {
  putRecords(rows: number, count: number, start: number, end: number, to: number): number;
}

/** Null where kernels cannot run. */
let kernel: Kernel<Exports> | null | undefined;

/** Whether it is a log line with only the keys, and the numbers, that the kernel knows. */
function isUsualLine(record: LogRecord): boolean {
  const { n, t = 0 } = record;
  return record.kind === undefined && record.raw === undefined && record.raw64 === undefined &&
    record.dur === undefined && record.data === undefined && record.frames === undefined &&
    record.notes === undefined &&
    record.extra === undefined && n > 0 && (n | 0) === n && t >= 0 && t < 1e9 && Math.round(t * 1e6) / 1e6 === t;
}

function haveSameFields({ fields: own }: LogRecord, { fields: other }: LogRecord): boolean {
  if (own === other || own === undefined || other === undefined) return own === other;
  const names = Object.keys(other);
  let count = 0;
  for (const name in own) if (name !== names[count++] || own[name] !== other[name]) return false;
  return count === names.length;
}

function haveSameLabels(own: LogRecord, other: LogRecord): boolean {
  return own.eol === other.eol && own.src === other.src && own.stage === other.stage && own.boot === other.boot &&
    own.level === other.level && own.class === other.class && own.block === other.block &&
    own.prefix === other.prefix &&
    own.tag === other.tag && haveSameFields(own, other);
}

/** The bits of `Has` for a usual line that follows `last`. */
function piecesAfter(last: LogRecord | undefined, line: LogRecord): number {
  if (last === undefined) return Has.Text | Has.Opening | Has.Time | Has.Labels;
  return Has.Text | (line.run === last.run ? 0 : Has.Opening) | (line.time === last.time ? 0 : Has.Time) |
    (haveSameLabels(line, last) ? 0 : Has.Labels);
}

/** Fills the rows, and gives the pieces. */
function piecesOf(records: readonly LogRecord[], rows: Float64Array): string {
  const pieces: string[] = [];
  let last: LogRecord | undefined;
  for (let at = 0, row = 0; at < records.length; at++, row += Row.Count) {
    const line = records[at];
    const whole = verbatimJson(line) ?? (isUsualLine(line) ? undefined : formatRecord(line));
    const has = whole === undefined ? piecesAfter(last, line) : 0;
    if (has & Has.Opening) pieces.push(`${formatOpening(line)},"n":`);
    if (has & Has.Time) pieces.push(line.time === undefined ? "" : `,"time":"${line.time}"`);
    if (has & Has.Labels) pieces.push(`"${formatLabels(line)}}`);
    pieces.push(whole ?? line.text);
    rows[row + Row.Pieces] = has;
    rows[row + Row.N] = line.n;
    rows[row + Row.T] = line.t === undefined ? -1 : Math.round(line.t * 1e6);
    if (whole === undefined) last = line;
  }
  pieces.push("");
  return pieces.join("\n");
}

/**
 * `formatRecords` as bytes, which the next call overwrites. Undefined where kernels cannot run, or for a text with a
 * control character or half a character, which only a program can have put there.
 */
export function encodeByKernel(records: readonly LogRecord[]): Uint8Array | undefined {
  if (kernel === undefined) kernel = Kernel.load<Exports>(code) ?? null;
  if (kernel === null) return undefined;
  const rows = kernel.free();
  const rowsEnd = rows + 8 * Row.Count * records.length;
  kernel.reserve(rowsEnd);
  const pieces = piecesOf(records, new Float64Array(kernel.bytes.buffer, rows, Row.Count * records.length));
  if (!pieces.isWellFormed()) return undefined;
  const { start, end, after: output } = kernel.putText(rowsEnd, pieces);
  const written = kernel.exports.putRecords(rows, records.length, start, end, output);
  return written === 0 ? undefined : kernel.bytes.subarray(output, written);
}
