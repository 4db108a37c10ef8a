/** Takes the compression off a file, and an archive apart into its files. */
import { UserError } from "../../base/errors/user_error.ts";
import { type ByteSource, CHUNK_BYTES, describeSource, failedSource } from "../../base/streams/byte_source.ts";
import { detectPacking, type Entries, isNoLog, type Packing } from "./packing.ts";
import { UnreadablePacking } from "./unreadable_packing.ts";

type Warn = (message: string) => void;

/** Layers of packing, of which a .tar.gz in a zip has three. There are archives that hold themselves. */
const MOST_LAYERS = 8;
/** As in a folder, names that begin with a dot are left out. So is what macOS adds. */
const HIDDEN = /(?:^|\/)(?:\.(?!\.?\/)|__MACOSX\/)/;

/** A decoder's output in chunks of the usual size, and its failures in the user's words. */
async function* decoded<Item extends string | Uint8Array>(
  output: AsyncIterable<Item>,
  name: string,
  packing: Packing,
): AsyncGenerator<Item> {
  try {
    for await (const item of output) {
      if (typeof item === "string") yield item;
      else for (let at = 0; at < item.length; at += CHUNK_BYTES) yield item.subarray(at, at + CHUNK_BYTES) as Item;
    }
  } catch (error) {
    if (error instanceof UserError) throw error;
    if (error instanceof UnreadablePacking) throw new UserError(`${name} ${error.message}`, "Unpack it first.");
    const cause = `${name}: the ${packing.name} data is cut off or damaged`;
    throw new UserError(cause, "The lines before the damage were read.");
  }
}

/** The files of an archive. What the caller leaves unread of one is skipped. */
async function* members(entries: Entries, archive: string): AsyncGenerator<ByteSource> {
  let upcoming: string | undefined;
  async function* chunks(): AsyncGenerator<Uint8Array> {
    while (upcoming === undefined) {
      const next = await entries.next();
      if (next.done) return;
      if (typeof next.value === "string") upcoming = next.value;
      else yield next.value;
    }
  }
  try {
    for (;;) {
      for await (const _ of chunks());
      const path = upcoming;
      if (path === undefined) return;
      upcoming = undefined;
      const name = `${archive === "-" ? "" : `${archive}/`}${path.replace(/^(?:\.?\/)+/, "")}`;
      if (!HIDDEN.test(path)) yield { name, isMember: true, chunks: chunks() };
    }
  } finally {
    await entries.return(undefined);
  }
}

async function* unpackLayer(source: ByteSource, warn: Warn | undefined, layers: number): AsyncGenerator<ByteSource> {
  const name = describeSource(source.name);
  try {
    const { head, chunks, packing } = await detectPacking(source.chunks, layers === 0);
    if (packing === undefined) {
      if (!source.isMember || !isNoLog(head)) return yield { ...source, chunks };
      for await (const _ of chunks) break;
      warn?.(`${name} is no log, and is left out`);
    } else if ("command" in packing) {
      throw new UserError(`${name} is packed with ${packing.name}`, `Pipe it in with ${packing.command}.`);
    } else if (layers === MOST_LAYERS) {
      throw new UserError(`${name} is packed more than ${MOST_LAYERS} times over`, "Unpack it first.");
    } else if ("decompressor" in packing) {
      const decompress = await packing.decompressor();
      yield* unpackLayer({ ...source, chunks: decoded(decompress(chunks), name, packing) }, warn, layers + 1);
    } else {
      const extract = await packing.extractor();
      let isEmpty = true;
      for await (const member of members(decoded(extract(chunks), name, packing), source.name)) {
        isEmpty = false;
        yield* unpackLayer(member, warn, layers + 1);
      }
      if (isEmpty) throw new UserError(`${name} holds no files`);
    }
  } catch (error) {
    yield failedSource(source, error);
  }
}

/**
 * The plain files that a source holds: itself, unless it is an archive. Be done with one before asking for the next.
 * A failure comes from reading one of them, so that the others can still be read.
 */
export function unpack(source: ByteSource, warn?: Warn): AsyncGenerator<ByteSource> {
  return unpackLayer(source, warn, 0);
}
