/** Wakes a wait for a device when its node or link appears. `Deno.watchFs` would also wake it for every write. */
import { Descriptor } from "./descriptor.ts";
import { cString } from "./c_string.ts";
import { libc, O_CLOEXEC, O_NONBLOCK } from "./libc.ts";

const IN_ATTRIB = 0x4;
const IN_MOVED_TO = 0x80;
const IN_CREATE = 0x100;

const sleepers = new Set<() => void>();
/** One for all sources, and never closed: a user may have only a few, and closing one blocks for milliseconds. */
let inotify: Descriptor | undefined;
let isReading = false;

async function wakeAtNextChange(changes: Descriptor): Promise<void> {
  isReading = true;
  await changes.read(new Uint8Array(1 << 14));
  isReading = false;
  for (const wake of sleepers) wake();
}

/** Pauses, but only until an entry of a folder is made or gets a new mode. True if that ended the pause. */
export function pauseUntilChange(folders: readonly string[], milliseconds: number): Promise<boolean> {
  const fd = inotify?.fd ?? libc.inotify_init1(O_NONBLOCK | O_CLOEXEC);
  // Where no watch is to be had, or a folder is not there yet, the pause just runs out.
  if (fd >= 0) {
    inotify ??= new Descriptor(fd);
    for (const folder of folders) libc.inotify_add_watch(fd, cString(folder), IN_CREATE | IN_MOVED_TO | IN_ATTRIB);
    if (!isReading) wakeAtNextChange(inotify);
  }
  return new Promise((resolve) => {
    const timer = setTimeout(() => wake(false), milliseconds);
    function wake(hasChanged: boolean = true): void {
      clearTimeout(timer);
      sleepers.delete(wake);
      resolve(hasChanged);
    }
    sleepers.add(wake);
  });
}
