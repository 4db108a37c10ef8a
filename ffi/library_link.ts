/** A serial port through libserialport alone, for a system that lacks the calls of `libc.ts`. */
import {
  checkFraming,
  type LineDetails,
  lineDetails,
  type SerialSettings,
  unappliedNotice,
  withDefaults,
} from "../lib/input/capture/line_settings.ts";
import { BREAK_MS, chunkReader, type Link, pause } from "../lib/input/capture/link.ts";
import { Port } from "./libserialport.ts";

/** The library's waits cannot be called off, so closing and a pulled plug take up to this long to be noticed. */
const WAIT_MS = 50;

function setUp(port: Port, path: string, settings: SerialSettings): Link {
  const frame = (baud?: number): LineDetails => {
    const wanted = withDefaults({ ...settings, baud });
    const got = port.frame(wanted);
    checkFraming(path, wanted, got);
    return lineDetails(path, got);
  };
  const line = frame(settings.baud);
  if (settings.rts !== undefined) port.setLine("rts", settings.rts);
  if (settings.dtr !== undefined) port.setLine("dtr", settings.dtr);

  let isClosed = false;
  let [reading, writing] = [Promise.resolve(0), Promise.resolve(0)];
  return {
    canWait: false,
    line,
    // The library puts CRTSCTS among the input flags, where it does nothing.
    notice: unappliedNotice(settings.flow === "hard" ? { flow: "hard" } : {}, {}, "libserialport cannot set it"),
    read: chunkReader({
      async read(buffer: Uint8Array<ArrayBuffer>): Promise<number | null> {
        while (!isClosed) {
          const count = await (reading = port.read(buffer, WAIT_MS));
          if (count > 0) return count;
          if (count < 0 || !port.isThere) break;
        }
        return null;
      },
    }),
    async write(bytes: Uint8Array): Promise<void> {
      for (let rest = bytes.slice(); rest.length > 0 && !isClosed;) {
        const count = await (writing = port.write(rest, WAIT_MS));
        if (count < 0) throw new Error("the write failed");
        rest = rest.subarray(count);
      }
    },
    setLine: (name, isOn) => port.setLine(name, isOn),
    readLines: () => port.readLines(),
    setBaud: frame,
    async sendBreak(): Promise<void> {
      port.setBreak(true);
      await pause(BREAK_MS);
      if (!isClosed) port.setBreak(false);
    },
    async close(): Promise<void> {
      isClosed = true;
      await Promise.all([reading, writing]);
      port.close();
    },
  };
}

export function openLibraryLink(path: string, settings: SerialSettings): Link {
  const port = new Port(path);
  try {
    return setUp(port, path, settings);
  } catch (error) {
    port.close();
    throw error;
  }
}
