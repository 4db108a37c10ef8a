import { UserError } from "../../lib/base/errors/user_error.ts";
import { describePath } from "../../lib/edge/files/file_identity.ts";
import { CHOICE_KEYS } from "../../lib/filter/grep/line_filter.ts";
import { readSource } from "../../lib/input/reader.ts";
import { isShown } from "../../lib/record/record.ts";
import { openInputs } from "../runtime/input.ts";
import type { GrepFlags } from "./grep_flags.ts";

/** With one of these there is something to do without a pattern. */
const STAND_ALONE = [...CHOICE_KEYS, "exclude", "level", "field", "since", "until", "last", "reverse"] as const;
const LOG_NAME = /^[^\s*|\\]+\.(?:log|txt|ndjson|jsonl|gz|xz|zst|bz2|zip|tar|tgz|html)$/;

function isFolder(operand: string): boolean {
  return describePath(operand)?.isDirectory === true;
}

/** A word such as `usb` may be a pattern and a folder too, so only its final slash makes a folder sure. */
function namesInput(operand: string): boolean {
  if (operand === "-" || /^\/dev\/(?:stdin|fd\/\d+)$/.test(operand)) return true;
  const info = describePath(operand);
  if (info?.isDirectory) return operand.endsWith("/");
  return info?.isFile === true || info?.isFifo === true;
}

/** The reader knows every way in which an editor may have saved the list. */
async function patternsIn(path: string): Promise<string[]> {
  const batches = await Array.fromAsync(readSource(openInputs([path])[0]));
  return batches.flat().filter(isShown).map((line) => line.text);
}

/** The operands of `l2h-grep`, each with its meaning. */
export interface Operands {
  readonly patterns?: readonly string[];
  readonly files: readonly string[];
  /** An only operand that was taken for the pattern, though it is a folder, or is named like a log that is missing. */
  readonly doubtful?: string;
}

/** Tells the pattern from the files, and reads the patterns of `-f`. */
export async function partOperands(flags: GrepFlags, operands: readonly string[]): Promise<Operands> {
  if (flags.regexp.length + flags.file.length > 0) {
    const listed = await Promise.all(flags.file.map(patternsIn));
    return { patterns: [...flags.regexp, ...listed.flat()], files: operands };
  }
  const needsPattern = !STAND_ALONE.some((name) => [flags[name] || []].flat().length > 0);
  const [first, ...files] = operands;
  if (first === undefined && needsPattern) {
    throw new UserError("nothing to look for", "Give a pattern, or a flag such as --level warn. See --help.");
  }
  if (first === undefined || !needsPattern && namesInput(first)) return { files: operands };
  const isDoubtful = !needsPattern && files.length === 0 && (LOG_NAME.test(first) || isFolder(first));
  return { patterns: [first], files, doubtful: isDoubtful ? first : undefined };
}
