/** A pty, a FIFO or another device that is no serial port, as a source. */
import {
  type LineDetails,
  lineDetails,
  type SerialSettings,
  unappliedNotice,
} from "../lib/input/capture/line_settings.ts";
import { chunkReader, type Link } from "../lib/input/capture/link.ts";
import { UserError } from "../lib/base/errors/user_error.ts";
import { Descriptor } from "./descriptor.ts";
import { O_RDONLY, O_RDWR } from "./libc.ts";
import { getTermios, isControllingTerminal, raw, setTermios, settingsOf, withSettings } from "./termios.ts";

export function openPlainLink(path: string, settings: SerialSettings, isFifo: boolean): Link {
  // A FIFO that is open for writing too would never end.
  const descriptor = Descriptor.open(path, isFifo ? O_RDONLY : O_RDWR);
  const { fd } = descriptor;
  const link = { canWait: true, read: chunkReader(descriptor), close: () => descriptor.close() };
  if (!descriptor.isTerminal) return link;
  try {
    if (isControllingTerminal(fd)) {
      throw new UserError(`${path} is the terminal that this runs on`, "To stamp what you type, name no source.");
    }
    descriptor.lock();
    setTermios(fd, withSettings(raw(getTermios(fd)), settings));
  } catch (error) {
    descriptor.close();
    throw error;
  }
  const got = settingsOf(getTermios(fd));
  return {
    ...link,
    canWait: false,
    line: settings.baud === undefined ? undefined : lineDetails(path, got),
    notice: unappliedNotice(settings, got, `${path} is no serial port`),
    write: (bytes) => descriptor.write(bytes),
    holdPlace: () => Descriptor.holdOpen(path),
    setBaud(baud: number): LineDetails {
      setTermios(fd, withSettings(getTermios(fd), { baud }));
      return lineDetails(path, settingsOf(getTermios(fd)));
    },
  };
}
