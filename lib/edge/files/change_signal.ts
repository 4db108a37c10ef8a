/** Changes that the system does not report, as on NFS, are looked for this often. */
const LOOK_EVERY_MS = 2000;
/** The same, while the file's folder cannot be watched because it is not there. */
const LOOK_UNWATCHED_MS = 500;

function realPath(path: string): string | undefined {
  try {
    return Deno.realPathSync(path);
  } catch {
    return undefined;
  }
}

function folderOf(path: string): string {
  return path.includes("/") ? path.replace(/[^/]*$/, "") : ".";
}

function nameOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** Says when a file may have changed. It watches the folder, since the file itself may come and go. */
export class ChangeSignal implements Disposable {
  readonly #path: string;
  readonly #stop: AbortSignal;
  #watcher: Deno.FsWatcher | undefined;
  #watched = "";
  #hasChanged = false;
  #wake = (): void => {};
  readonly #onStop = (): void => this.#wake();

  constructor(path: string, stop: AbortSignal) {
    this.#path = path;
    this.#stop = stop;
    stop.addEventListener("abort", this.#onStop);
  }

  /** Resolves when there is reason to look at the file again, or at `stop`. */
  async next(): Promise<void> {
    this.#watch();
    if (!this.#hasChanged && !this.#stop.aborted) {
      const { promise, resolve } = Promise.withResolvers<void>();
      const timer = setTimeout(this.#wake = resolve, this.#watcher ? LOOK_EVERY_MS : LOOK_UNWATCHED_MS);
      await promise;
      clearTimeout(timer);
    }
    this.#hasChanged = false;
  }

  [Symbol.dispose](): void {
    this.#stop.removeEventListener("abort", this.#onStop);
    this.#unwatch();
  }

  /** The path may be a link into another folder, and a folder may be removed and made again. */
  #watch(): void {
    const paths = [this.#path, realPath(this.#path) ?? this.#path];
    try {
      const folders = [...new Set(paths.map((path) => Deno.realPathSync(folderOf(path))))];
      const wanted = JSON.stringify([paths, folders.map((folder) => Deno.statSync(folder).ino)]);
      if (wanted === this.#watched) return;
      this.#unwatch();
      this.#watcher = Deno.watchFs(folders, { recursive: false });
      this.#watched = wanted;
      // The file may have changed before the watch began.
      this.#hasChanged = true;
      this.#listen(this.#watcher, paths.map(nameOf)).catch(() => this.#unwatch());
    } catch {
      this.#unwatch();
    }
  }

  async #listen(watcher: Deno.FsWatcher, names: readonly string[]): Promise<void> {
    for await (const { kind, paths } of watcher) {
      // A rotated file keeps the name at its start, and may still be written to.
      if (kind === "access" || !paths.some((path) => names.some((name) => nameOf(path).startsWith(name)))) continue;
      this.#hasChanged = true;
      this.#wake();
    }
  }

  #unwatch(): void {
    const watcher = this.#watcher;
    [this.#watcher, this.#watched] = [undefined, ""];
    watcher?.close();
  }
}
