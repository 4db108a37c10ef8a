/** `--known` and `--accept`: the file of findings that a board is allowed. */
import { parseKnown, withAccepted } from "../../lib/analyse/check/known_file.ts";
import { acceptable, type CheckedLog } from "../../lib/analyse/check/many_logs.ts";
import { concat } from "../../lib/base/bytes/concat.ts";
import { UserError } from "../../lib/base/errors/user_error.ts";
import { counted } from "../../lib/base/text/counted.ts";
import { fileIdentity } from "../../lib/edge/files/file_identity.ts";
import { fileSource } from "../../lib/edge/files/file_source.ts";
import { plainBytes } from "../../lib/input/plain_bytes.ts";
import { checkFileOutput, writeFileOutput } from "../runtime/file_output.ts";
import { noteInput } from "../runtime/files_read.ts";
import { isStdout, warn } from "../runtime/stdio.ts";

const MAX_BYTES = 32 * 1024 * 1024;

/** The accepted findings of a file. */
export interface KnownFile {
  readonly path: string;
  readonly text: string;
  readonly signatures: ReadonlySet<string>;
}

async function readText(path: string): Promise<string> {
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const part of plainBytes(fileSource(path))) {
    if ((size += part.length) > MAX_BYTES) throw new UserError(`${path} is too large for --known`, "Is it a log?");
    parts.push(part.slice());
  }
  return new TextDecoder().decode(concat(parts));
}

/** Reads the file of `--known`. One that `--accept` will add to need not be there yet. */
export async function openKnown(path: string | undefined, accepts: boolean): Promise<KnownFile | undefined> {
  if (path === undefined) {
    if (accepts) throw new UserError("--accept has no file to add to", "Name one with --known.");
    return undefined;
  }
  if (isStdout(path)) throw new UserError(`--known needs a file, not ${path}`);
  if (accepts) await checkFileOutput(path, { flag: "--accept" });
  const text = accepts && fileIdentity(path) === undefined ? "" : await readText(path);
  if (!accepts) noteInput(path);
  return { path, text, signatures: parseKnown(text, path) };
}

/** Adds the findings that may be accepted to the file, and gives the logs in which they are known. */
export async function accept({ path, text }: KnownFile, logs: readonly CheckedLog[]): Promise<CheckedLog[]> {
  const added = acceptable(logs);
  if (added.length > 0 || text === "") await writeFileOutput(path, withAccepted(text, added), { flag: "--accept" });
  noteInput(path);
  const signatures = new Set(added.map(({ signature }) => signature));
  const after = logs.map((log) => ({
    ...log,
    findings: log.findings.map((finding) => signatures.has(finding.signature) ? { ...finding, known: true } : finding),
  }));
  const isRefused = after.some(({ findings }) => findings.some(({ known }) => !known));
  warn(
    `added ${counted(added.length, "finding")} to ${path}`,
    isRefused ? "What ends a boot is never accepted." : undefined,
  );
  return after;
}
