/** `--append`, for the commands that have it. */
import { Appender } from "../lib/output/append/appender.ts";
import { DENO_FILES } from "../lib/edge/files/deno_files.ts";
import type { LogFormat } from "../lib/output/append/log_format.ts";
import { UserError } from "../lib/base/errors/user_error.ts";
import { isAmong } from "../lib/edge/files/output_file.ts";

/** Opens the file that `-o` names for another run. `inputs` are the paths that are being read. */
export function openAppender(path: string | undefined, format: LogFormat, inputs: readonly string[] = []): Appender {
  if (path === undefined || path === "-") throw new UserError("--append needs a file", "Name it with -o FILE.");
  if (isAmong(path, inputs)) throw new UserError(`cannot append ${path} to itself`, "Name only what is to be added.");
  return new Appender(path, format, DENO_FILES);
}
