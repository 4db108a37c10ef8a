/** A pty, a FIFO or a virtual console as a source. libserialport refuses these. */
import { chunkReader, type Link, type SerialSettings } from "../lib/input/capture/link.ts";
import { UserError } from "../lib/base/errors/user_error.ts";
import { Descriptor } from "./descriptor.ts";
import { O_RDONLY, O_RDWR } from "./libc.ts";
import { getTermios, isControllingTerminal, raw, setTermios, withBaud } from "./termios.ts";

export function openPlainLink(path: string, { baud }: SerialSettings, isFifo: boolean): Link {
  // A FIFO that is open for writing too would never end.
  const descriptor = Descriptor.open(path, isFifo ? O_RDONLY : O_RDWR);
  const link = { canWait: true, read: chunkReader(descriptor), close: () => descriptor.close() };
  if (!descriptor.isTerminal) return link;
  try {
    if (isControllingTerminal(descriptor.fd)) {
      throw new UserError(`${path} is the terminal that this runs on`, "To stamp what you type, name no source.");
    }
    descriptor.lock();
    const termios = raw(getTermios(descriptor.fd));
    setTermios(descriptor.fd, baud === undefined ? termios : withBaud(termios, baud));
  } catch (error) {
    descriptor.close();
    throw error;
  }
  const line = baud === undefined ? undefined : { device: path, baud, format: "8N1" };
  return { ...link, canWait: false, line, write: (bytes) => descriptor.write(bytes) };
}
