import { systemError } from "../../base/errors/user_error.ts";
import { describePath } from "./file_identity.ts";

/** Short enough for a draft's name to fit wherever the file's does. */
const DRAFT_STEM = 50;
const PRIVATE = 0o600;

function draftBeside(path: string): string {
  const start = path.lastIndexOf("/") + 1;
  return `${path.slice(0, start + DRAFT_STEM).toWellFormed()}.${Deno.pid}.partial`;
}

/** Throws what writing the file would, and changes nothing. */
export function checkWritable(path: string): void {
  try {
    const info = describePath(path);
    if (info?.isDirectory || path.endsWith("/")) throw { code: "EISDIR" };
    if (path === "") throw { code: "ENOENT" };
    if (info?.isFile) Deno.openSync(path, { write: true }).close();
    if (info !== undefined || path.startsWith("/dev/")) return;
    Deno.openSync(draftBeside(path), { write: true, createNew: true }).close();
    Deno.removeSync(draftBeside(path));
  } catch (error) {
    throw systemError(`cannot write ${path}`, error);
  }
}

/** Where the output lies while the old file still has its name. */
interface Draft {
  readonly path: string;
  /** The old file, without symbolic links. */
  readonly target: string;
  /** Whether renaming it gives the same owner and mode. */
  readonly canMove: boolean;
}

/**
 * A file that a command writes. It is opened at the first write. With `sparesOld`, a file that holds something stays as
 * it is until `finish`, and the output grows in a draft beside it.
 */
export class TargetFile {
  readonly #path: string;
  readonly #sparesOld: () => boolean;
  #file: Promise<Deno.FsFile> | undefined;
  #draft: Draft | undefined;

  constructor(path: string, sparesOld: () => boolean) {
    this.#path = path;
    this.#sparesOld = sparesOld;
  }

  /** The path of the draft, while there is one. */
  get draft(): string | undefined {
    return this.#draft?.path;
  }

  async write(bytes: Uint8Array): Promise<number> {
    return (await (this.#file ??= this.#open())).write(bytes);
  }

  /** Gives the draft the file's name now. Whoever has the old file open can still read it to its end. */
  takeName(): void {
    if (!this.#draft?.canMove) return;
    try {
      Deno.renameSync(this.#draft.path, this.#draft.target);
      this.#draft = undefined;
    } catch {
      // A file that is a mount point has to be copied into.
    }
  }

  /** Closes the file, which then holds what was written, even if that was nothing. */
  async finish(): Promise<void> {
    try {
      (await (this.#file ??= this.#open())).close();
      // A rename would part the file from its other names.
      if (describePath(this.#path)?.nlink === 1) this.takeName();
      if (this.#draft === undefined) return;
      using draft = await Deno.open(this.#draft.path);
      using target = await Deno.open(this.#draft.target, { write: true, truncate: true });
      await draft.readable.pipeTo(target.writable);
      this.discardDraft();
    } catch (error) {
      throw systemError(`cannot write ${this.#path}`, error);
    }
  }

  discardDraft(): void {
    if (this.#draft !== undefined) Deno.removeSync(this.#draft.path);
    this.#draft = undefined;
  }

  /** Not synchronous, since a FIFO opens only when it has a reader. */
  async #open(): Promise<Deno.FsFile> {
    const old = describePath(this.#path);
    if (old?.isFile && old.size > 0 && this.#sparesOld()) return this.#openDraft(old);
    return await Deno.open(this.#path, { write: true, create: true, truncate: true });
  }

  #openDraft(old: Deno.FileInfo): Deno.FsFile {
    const target = Deno.realPathSync(this.#path);
    let file: Deno.FsFile | undefined;
    try {
      const path = draftBeside(target);
      file = Deno.openSync(path, { write: true, createNew: true, mode: PRIVATE });
      this.#draft = { path, target, canMove: false };
      Deno.chownSync(path, old.uid, old.gid);
      Deno.chmodSync(path, (old.mode ?? PRIVATE) & 0o7777);
      this.#draft = { path, target, canMove: true };
    } catch {
      // The folder or the file is somebody else's.
    }
    this.#draft ??= { path: Deno.makeTempFileSync({ prefix: "l2h-", suffix: ".partial" }), target, canMove: false };
    return file ?? Deno.openSync(this.#draft.path, { write: true });
  }
}
