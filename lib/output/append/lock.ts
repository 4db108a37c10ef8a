/**
 * Keeps writers apart, for the length of one write.
 *
 * Under Deno that is the kernel's lock, which a killed writer gives up by itself. Node has none, so every writer also
 * makes `FILE.l2h-lock`. That file is a leftover if its maker held the kernel's lock, which is now ours, or if it
 * stays far longer than a write takes.
 */
import { UserError } from "../../base/errors/user_error.ts";
import { pause } from "../../base/streams/block_thread.ts";
import { newRunId } from "../../record/record.ts";
import type { FileSystem, OpenFile } from "./file_system.ts";

const LEFTOVER_AFTER_MS = 3000;
const GIVE_UP_AFTER_MS = 30_000;
const WITH_KERNEL_LOCK = "flock ";

function attempt<Result>(call: () => Result): Result | undefined {
  try {
    return call();
  } catch {
    return undefined;
  }
}

/** Waits for the lock on `file`, and returns what gives it up. Close the file after that. */
export function lock(file: OpenFile, path: string, files: FileSystem): () => void {
  const began = performance.now();
  const wait = (): void => {
    if (performance.now() - began > GIVE_UP_AFTER_MS) {
      throw new UserError(`${path} stays locked by another program`, "End that program, or write to another file.");
    }
    pause(1 + Math.random());
  };
  // Some network file systems refuse the call.
  let hasKernelLock: boolean | undefined;
  while ((hasKernelLock = attempt(() => file.tryLock?.())) === false) wait();

  const lockPath = `${path}.l2h-lock`;
  const remove = (): void => void attempt(() => files.remove(lockPath));
  for (let holder: string | undefined, since = began;; wait()) {
    try {
      files.createNew(lockPath, `${hasKernelLock ? WITH_KERNEL_LOCK : ""}${newRunId()}\n`);
      return remove;
    } catch (error) {
      // A log may be writable where its folder is not.
      if ((error as { code?: string }).code !== "EEXIST") return () => {};
    }
    const found = attempt(() => files.readText(lockPath));
    if (found !== holder) [holder, since] = [found, performance.now()];
    const hasDied = hasKernelLock && holder?.startsWith(WITH_KERNEL_LOCK);
    if (hasDied || performance.now() - since > LEFTOVER_AFTER_MS) remove();
  }
}
