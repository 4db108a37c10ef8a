/** `--append`, for the commands that have it. */
import { Appender } from "../lib/output/append/appender.ts";
import { DENO_FILES } from "../lib/edge/files/deno_files.ts";
import type { LogFormat } from "../lib/output/append/log_format.ts";
import { UserError } from "../lib/base/errors/user_error.ts";
import { isInput } from "./runtime/files_read.ts";
import { isStdout } from "./runtime/stdio.ts";

/** Opens the file that `-o` names for another run. Call it after the inputs are opened. */
export function openAppender(path: string | undefined, format: LogFormat): Appender {
  if (isStdout(path)) throw new UserError("--append needs a file", "Name it with -o FILE.");
  if (isInput(path)) throw new UserError(`cannot append ${path} to itself`, "Name only what is to be added.");
  return new Appender(path, format, DENO_FILES);
}
