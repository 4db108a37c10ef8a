/** A pty or a FIFO as a source, through Deno's own calls. */
import { WriterSink } from "../../base/streams/sink.ts";
import { type SerialSettings, unappliedNotice } from "../../input/capture/line_settings.ts";
import { chunkReader, type Link } from "../../input/capture/link.ts";

export async function openDeviceLink(path: string, settings: SerialSettings): Promise<Link> {
  const input = await Deno.open(path);
  const read = chunkReader(input);
  // A pty whose other end is gone fails its reads.
  const link = { canWait: true, read: () => read().catch(() => null) };
  if (!input.isTerminal()) return { ...link, close: () => Promise.resolve(input.close()) };
  // Deno would hold a write back until the read before it is done.
  const output = await Deno.open(path, { write: true });
  output.setRaw(true);
  const sink = new WriterSink(output, path);
  return {
    ...link,
    canWait: false,
    notice: unappliedNotice(settings, {}, `${path} is no serial port`),
    write: (bytes) => sink.write(bytes).then(() => sink.flush()),
    close: () => Promise.resolve([input, output].forEach((file) => file[Symbol.dispose]())),
  };
}
