import type { FileSystem, OpenFile } from "../../output/append/file_system.ts";

function open(path: string): OpenFile {
  const file = Deno.openSync(path, { read: true, append: true, create: true });
  return {
    describe(): ReturnType<OpenFile["describe"]> {
      const { isFile, size, ino } = file.statSync();
      return isFile ? { size, inode: ino } : undefined;
    },
    readAt(bytes, position): number {
      file.seekSync(position, Deno.SeekMode.Start);
      return file.readSync(bytes) ?? 0;
    },
    truncate: (size) => file.truncateSync(size),
    append: (bytes) => file.writeSync(bytes),
    // A program that imports the library may run on a Deno too old to have it.
    tryLock: "tryLockSync" in file ? () => file.tryLockSync(true) : undefined,
    close: () => file.close(),
  };
}

/** Files under Deno. */
export const DENO_FILES: FileSystem = {
  open,
  createNew: (path, text) => Deno.writeTextFileSync(path, text, { createNew: true }),
  readText: (path) => Deno.readTextFileSync(path),
  remove: (path) => Deno.removeSync(path),
};
