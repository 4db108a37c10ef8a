import { concat } from "../../base/bytes/concat.ts";
import { systemError } from "../../base/errors/user_error.ts";
import { fileSource } from "./file_source.ts";
import type { ByteSource } from "../../base/streams/byte_source.ts";
import { ChangeSignal } from "./change_signal.ts";

const CHUNK_BYTES = 1 << 16;
/** How much of what was read last is read again, to tell a file that grew from one that was written anew. */
const WITNESS_BYTES = 256;
const LF = 0x0a;

/** An open file, and how far it has been read. */
class OpenFile {
  readonly #file: Deno.FsFile;
  readonly #buffer = new Uint8Array(WITNESS_BYTES + CHUNK_BYTES);
  #offset = 0;
  #witness: Uint8Array = new Uint8Array();

  constructor(path: string) {
    this.#file = Deno.openSync(path);
  }

  is(other: Deno.FileInfo): boolean {
    const { ino, dev } = this.#file.statSync();
    return ino === other.ino && dev === other.dev;
  }

  /** The next bytes; none at the end. After `truncated`, it reads from the start again. */
  async read(): Promise<Uint8Array | "truncated"> {
    const witness = this.#witness;
    this.#file.seekSync(this.#offset - witness.length, Deno.SeekMode.Start);
    const bytes = this.#buffer.subarray(0, await this.#file.read(this.#buffer) ?? 0);
    if (!witness.every((byte, at) => byte === bytes[at])) {
      [this.#offset, this.#witness] = [0, new Uint8Array()];
      return "truncated";
    }
    const chunk = bytes.slice(witness.length);
    this.#offset += chunk.length;
    this.#witness = concat([witness, chunk.subarray(-WITNESS_BYTES)]).slice(-WITNESS_BYTES);
    return chunk;
  }

  close(): void {
    this.#file.close();
  }
}

function describe(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return undefined;
    throw systemError(`cannot read ${path}`, error);
  }
}

/** A new file may be gone again, or not have its owner yet. */
function tryOpen(path: string): OpenFile | undefined {
  try {
    return new OpenFile(path);
  } catch {
    return undefined;
  }
}

async function* follow(path: string, stop: AbortSignal, tell: (message: string) => void): AsyncGenerator<Uint8Array> {
  using changes = new ChangeSignal(path, stop);
  let file = tryOpen(path);
  let successor: OpenFile | undefined;
  let isInLine = false;
  if (file === undefined) tell(`waiting for ${path}`);
  try {
    while (!stop.aborted) {
      const chunk = await file?.read();
      if (chunk instanceof Uint8Array && chunk.length > 0) {
        isInLine = chunk.at(-1) !== LF;
        yield chunk;
      } else if (chunk === "truncated" || successor !== undefined) {
        if (isInLine) yield Uint8Array.of(LF);
        isInLine = false;
        if (file !== undefined) tell(`${path} was ${successor ? "replaced" : "truncated"}; reading it from its start`);
        if (successor === undefined) continue;
        file?.close();
        [file, successor] = [successor, undefined];
      } else {
        // A program writes on to its renamed log until it is told, so the old file is left only when the new one
        // has begun, and after one more read.
        const now = describe(path);
        if (now?.isFile && now.size > 0 && !file?.is(now)) successor = tryOpen(path);
        if (successor === undefined) await changes.next();
      }
    }
  } catch (error) {
    throw systemError(`cannot read ${path}`, error);
  } finally {
    file?.close();
    successor?.close();
  }
}

/** A file as a source that goes on until `stop`: it is read from its start, through rotation and truncation. */
export function followFile(path: string, stop: AbortSignal, tell: (message: string) => void): ByteSource {
  if (path.startsWith("/dev/fd/") || describe(path) !== undefined) {
    // This refuses what cannot be read. A pipe needs no following.
    const source = fileSource(path, stop);
    if (source.size === undefined) return source;
  }
  return { name: path, chunks: follow(path, stop, tell) };
}
