import { systemError } from "../../base/errors/user_error.ts";

/** Text that only grows, in a temporary file without a name. Each reader keeps its own place, and costs no memory. */
export class Spool {
  size = 0;
  readonly #file: Deno.FsFile;

  constructor() {
    try {
      const path = Deno.makeTempFileSync({ prefix: "l2h-" });
      this.#file = Deno.openSync(path, { read: true, append: true });
      Deno.removeSync(path);
    } catch (error) {
      throw systemError("cannot make a temporary file for the served page", error);
    }
  }

  append(text: string): void {
    const bytes = new TextEncoder().encode(text);
    try {
      for (let at = 0; at < bytes.length;) at += this.#file.writeSync(bytes.subarray(at));
    } catch (error) {
      throw systemError("cannot write the temporary file of the served page", error);
    }
    this.size += bytes.length;
  }

  /** The bytes from `start` to before `end`, as far as there are any. */
  read(start: number, end: number): Uint8Array {
    const bytes = new Uint8Array(Math.min(end, this.size) - start);
    this.#file.seekSync(start, Deno.SeekMode.Start);
    for (let at = 0; at < bytes.length;) at += this.#file.readSync(bytes.subarray(at))!;
    return bytes;
  }
}
