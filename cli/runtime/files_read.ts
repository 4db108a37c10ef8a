/** The files that this process reads, so that no output lands on one. */
import { UserError } from "../../lib/base/errors/user_error.ts";
import { describeSource } from "../../lib/base/streams/byte_source.ts";
import { descriptorIdentity, fileIdentity } from "../../lib/edge/files/file_identity.ts";

/**
 * What the launcher saw, which spares most runs the slow look at a descriptor. `i` and `f` say that standard input and
 * output are regular files, and `o` that the output is the input or a file that an argument names.
 */
const REDIRECTS = Deno.env.get("L2H_REDIRECTS");

const names = new Set<string>();
let writesStdout = true;
let outputPath: string | undefined;
let isCapture = false;
let onCapture = (): void => {};

/** Whether the name of an input stands for standard input. */
export function isStdin(name: string): boolean {
  return name === "-" || name === "/dev/stdin" || name === "/dev/fd/0";
}

/** Whether standard input is a regular file, as after `< boot.log`. */
export function isStdinStored(): boolean {
  return REDIRECTS?.includes("i") ?? descriptorIdentity(0) !== undefined;
}

/** Whether standard output is one. */
export function isStdoutStored(): boolean {
  return REDIRECTS?.includes("f") ?? descriptorIdentity(1) !== undefined;
}

function identityOf(name: string): string | undefined {
  if (!isStdin(name)) return fileIdentity(name);
  return isStdinStored() ? descriptorIdentity(0) : undefined;
}

/** Lets standard output be one of the inputs, for a command that writes no lines there. */
export function spareStdout(): void {
  writesStdout = false;
}

/** Notes the file that `-o` names. */
export function noteOutput(path: string): void {
  spareStdout();
  outputPath = path;
}

function isStdoutFile(name: string): boolean {
  if (!writesStdout || REDIRECTS?.includes("o") === false) return false;
  const output = descriptorIdentity(1);
  return output !== undefined && output === identityOf(name);
}

/** Whether a file that was found in a folder is this command's own output. */
export function isOwnOutput(path: string): boolean {
  if (outputPath === undefined) return isStdoutFile(path);
  // A page is taken for that of an earlier run. Any other file may be a log, and is refused as an input.
  return /\.html?$/i.test(path) && fileIdentity(path) === fileIdentity(outputPath);
}

/** Notes a path, or `-`, that the command reads. Refuses the file that standard output goes to. */
export function noteInput(name: string): void {
  names.add(name);
  if (!isStdoutFile(name)) return;
  throw new UserError(`${describeSource(name)} is also the output`, "Redirect the output to another file.");
}

/** Whether a path names a file that the command reads. */
export function isInput(path: string): boolean {
  const file = fileIdentity(path);
  return file !== undefined && [...names].some((name) => identityOf(name) === file);
}

/** Whether an input is a pipe or the like, behind which any file may be read. */
export function readsPipe(): boolean {
  return [...names].some((name) => isStdin(name) ? !isStdinStored() : fileIdentity(name) === undefined);
}

/** Notes that the lines come from a device as they happen, and so from no file. */
export function noteCapture(): void {
  isCapture = true;
  onCapture();
}

/** Whether `noteCapture` was called. If not, `listener` hears when it is. */
export function watchCapture(listener: () => void): boolean {
  const earlier = onCapture;
  onCapture = () => (earlier(), listener());
  return isCapture;
}
