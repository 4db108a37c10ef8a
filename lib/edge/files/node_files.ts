import * as fs from "node:fs";
import type { FileSystem, OpenFile } from "../../output/append/file_system.ts";

function open(path: string): OpenFile {
  const descriptor = fs.openSync(path, "a+");
  return {
    describe(): ReturnType<OpenFile["describe"]> {
      const info = fs.fstatSync(descriptor);
      return info.isFile() ? { size: info.size, inode: info.ino } : undefined;
    },
    readAt: (bytes, position) => fs.readSync(descriptor, bytes, 0, bytes.length, position),
    truncate: (size) => fs.ftruncateSync(descriptor, size),
    append: (bytes) => fs.writeSync(descriptor, bytes),
    close: () => fs.closeSync(descriptor),
  };
}

/** Files under Node, which has no kernel lock. */
export const NODE_FILES: FileSystem = {
  open,
  createNew: (path, text) => fs.writeFileSync(path, text, { flag: "wx" }),
  readText: (path) => fs.readFileSync(path, "utf8"),
  remove: (path) => fs.unlinkSync(path),
};
