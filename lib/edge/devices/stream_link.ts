import { systemError } from "../../base/errors/user_error.ts";
import { whenReady } from "../../base/streams/sink.ts";
import { chunkReader, type Link } from "../../input/capture/link.ts";

/** Standard input or a file as a source. */
export function streamLink(
  stream: { read(buffer: Uint8Array): Promise<number | null> },
  isStored: boolean,
  close?: () => void,
): Link {
  return {
    canWait: true,
    isStored,
    read: chunkReader({ read: (buffer) => whenReady(() => stream.read(buffer)) }),
    // The writer of a pipe gets Ctrl-C from the terminal; it only needs the time to finish.
    interrupt: () => {},
    close: () => Promise.resolve(close?.()),
  };
}

export async function fileLink(path: string): Promise<Link> {
  try {
    const file = await Deno.open(path);
    const { isDirectory, isFile } = await file.stat();
    if (isDirectory) throw { code: "EISDIR" };
    return streamLink(file, isFile, () => file.close());
  } catch (error) {
    throw systemError(`cannot read ${path}`, error);
  }
}
