/** What appending needs of a runtime. Commands use Deno's calls, since `node:fs` would double their start-up. */

/** A file that is open for reading and appending. */
export interface OpenFile {
  /** Undefined for anything but a regular file. */
  describe(): { readonly size: number; readonly inode: number | null } | undefined;
  /** Reads into `bytes` from a position, and returns the count. */
  readAt(bytes: Uint8Array, position: number): number;
  truncate(size: number): void;
  /** Writes some of `bytes` at the end, and returns the count. */
  append(bytes: Uint8Array): number;
  /** Takes the kernel's lock if it is free; closing gives it up. Absent where the runtime has no such lock. */
  tryLock?(): boolean;
  close(): void;
}

/** The calls of one runtime. All are synchronous. */
export interface FileSystem {
  /** Creates the file if it is missing. */
  open(path: string): OpenFile;
  /** Fails with `EEXIST` if the file is there. */
  createNew(path: string, text: string): void;
  readText(path: string): string;
  remove(path: string): void;
}
