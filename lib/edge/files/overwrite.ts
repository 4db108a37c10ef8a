/** Changes some bytes in the middle of an output that is finished. */
import { systemError } from "../../base/errors/user_error.ts";

/** `place` finds the spot from the file's first bytes. Where it finds none, nothing changes. */
export function overwriteFile(path: string, bytes: Uint8Array, place: (head: Uint8Array) => number | undefined): void {
  try {
    using file = Deno.openSync(path, { read: true, write: true });
    const head = new Uint8Array(1 << 20);
    const at = place(head.subarray(0, file.readSync(head) ?? 0));
    if (at === undefined) return;
    file.seekSync(at, Deno.SeekMode.Start);
    file.writeSync(bytes);
  } catch (error) {
    throw systemError(`cannot write ${path}`, error);
  }
}

/** The same for standard output, if that is a regular file which holds just the `size` bytes that were written to it. */
export function overwriteStdout(bytes: Uint8Array, at: number, size: number): void {
  const { fstatSync, writeSync } = process.getBuiltinModule("node:fs");
  if (fstatSync(1).size !== size) return;
  try {
    // After `>>` every write lands at the end, where a line end does no harm and tells so.
    writeSync(1, new Uint8Array([0x0a]), 0, 1, at);
    if (fstatSync(1).size === size) writeSync(1, bytes, 0, bytes.length, at);
  } catch (error) {
    throw systemError("cannot write the output", error);
  }
}
