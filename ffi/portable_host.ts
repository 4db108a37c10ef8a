import { openDeviceLink } from "../lib/edge/devices/device_link.ts";
import { openPipedCommand } from "../lib/edge/devices/piped_command.ts";
import { type SerialPort, usbFirst } from "../lib/edge/devices/serial_ports.ts";
import { readChunks } from "../lib/base/streams/byte_source.ts";
import { pause } from "../lib/input/capture/link.ts";
import type { Host, Keyboard } from "./host.ts";
import { openLibraryLink } from "./library_link.ts";
import { libraryPorts } from "./libserialport.ts";

/** Ptys on Linux and on macOS, and what lies outside /dev or is no terminal. They need no library. */
const NO_PORT = /^(?!\/dev\/)|^\/dev\/(?:pts\/|ttys\d|null$|zero$|u?random$)/;

function listPorts(): SerialPort[] {
  return libraryPorts().sort(usbFirst);
}

/** Deno cannot tell a background job, which touching the terminal would stop. So only a console takes the keys. */
function openKeyboard(takesEveryKey: boolean): Keyboard | undefined {
  if (!takesEveryKey) return undefined;
  Deno.stdin.setRaw(true);
  return {
    isTaken: true,
    [Symbol.asyncIterator]: () => readChunks(Deno.stdin, "-")[Symbol.asyncIterator](),
    release: () => Deno.stdin.setRaw(false),
  };
}

/** Any system that has Deno and libserialport. It is meant for macOS. */
export const portableHost: Host = {
  listPorts,
  portAt: (path) => NO_PORT.test(path) ? undefined : listPorts().find((port) => port.path === path) ?? { path },
  openPort: openLibraryLink,
  openPlain: openDeviceLink,
  // A read that Deno has begun cannot be called off, and would take the other program's first bytes.
  lendsPlain: false,
  pauseUntilChange: (_folders, milliseconds) => pause(milliseconds).then(() => false),
  openCommand: openPipedCommand,
  openKeyboard,
};
