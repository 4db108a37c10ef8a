import { systemError } from "../../base/errors/user_error.ts";
import { type ByteSource, failedSource } from "../../base/streams/byte_source.ts";
import { describePath } from "./file_identity.ts";
import { fileSource } from "./file_source.ts";

/** Puts boot-2 before boot-10, and does not depend on the locale. */
function sortKey(name: string): string {
  return name.replace(/\d+/g, (digits) => digits.padStart(20, "0"));
}

/**
 * The regular files in a folder and those below it, in the order of their names. Names that begin with a dot are left
 * out, as are links to folders. What cannot be read fails when its turn comes.
 */
export function* folderSources(folder: string, stop?: AbortSignal): Generator<ByteSource> {
  const failed = (name: string, error: unknown): ByteSource =>
    failedSource({ name, isMember: true }, systemError(`cannot read ${name}`, error));
  let entries: Deno.DirEntry[];
  try {
    entries = [...Deno.readDirSync(folder)].filter(({ name }) => !name.startsWith("."));
  } catch (error) {
    return yield failed(folder, error);
  }
  for (const { name, isDirectory } of entries.sort((a, b) => sortKey(a.name) < sortKey(b.name) ? -1 : 1)) {
    const path = `${folder.replace(/\/+$/, "")}/${name}`;
    try {
      if (isDirectory) yield* folderSources(path, stop);
      else if (describePath(path)?.isFile || name.includes("\ufffd")) {
        yield { ...fileSource(path, stop), isMember: true };
      }
    } catch (error) {
      yield failed(path, error);
    }
  }
}
