import { systemError } from "../../base/errors/user_error.ts";
import { type ByteSource, readChunks } from "../../base/streams/byte_source.ts";

/** A file as a source. A missing file or a folder is refused now; the file is open only while it is read. */
export function fileSource(path: string, stop?: AbortSignal): ByteSource {
  const fail = (error: unknown): never => {
    throw systemError(`cannot read ${path}`, error);
  };
  let size: number | undefined;
  try {
    const info = Deno.statSync(path);
    if (info.isDirectory) fail({ code: "EISDIR" });
    if (info.isFile) {
      Deno.openSync(path).close();
      size = info.size;
    }
  } catch (error) {
    // Deno will open what `<(…)` names, but not describe it.
    if (!path.startsWith("/dev/fd/")) fail(error);
  }
  async function* chunks(): AsyncGenerator<Uint8Array> {
    const file = await Deno.open(path).catch(fail);
    try {
      yield* readChunks(file, path, stop);
    } finally {
      file.close();
    }
  }
  return { name: path, size, reread: size === undefined ? undefined : chunks, chunks: chunks() };
}
