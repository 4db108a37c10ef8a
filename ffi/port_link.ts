/** A serial port as a source. libserialport opens it and sets it up; what the library lacks is done on its handle. */
import { chunkReader, DEFAULT_BAUD, type Link, pause, type SerialSettings } from "../lib/input/capture/link.ts";
import { UserError } from "../lib/base/errors/user_error.ts";
import { Descriptor } from "./descriptor.ts";
import { check, libc } from "./libc.ts";
import { type Framing, Port } from "./libserialport.ts";
import { CONTROL, getTermios, INPUT, keyByKey, setTermios } from "./termios.ts";

const TIOCEXCL = 0x540cn;
const TIOCNXCL = 0x540dn;
const TIOCMBIS = 0x5416n;
const TIOCMBIC = 0x5417n;
const MODEM_LINES = { DTR: 0x2, RTS: 0x4 } as const;
const TIOCGSERIAL = 0x541en;
const TIOCSSERIAL = 0x541fn;
const ASYNC_LOW_LATENCY = 1 << 13;
/** Where `flags` lies in `struct serial_struct`, counted in ints. */
const SERIAL_FLAGS = 4;
const F_SETFD = 2;
const FD_CLOEXEC = 1;

/** A UART reads a rate that is off by up to about this much. */
const BAUD_TOLERANCE = 0.03;
const BREAK_MS = 250;
const RESET_MS = 100;

function formatOf({ dataBits, parity, stopBits }: Framing): string {
  return `${dataBits}${parity[0].toUpperCase()}${stopBits}`;
}

/** FTDI chips otherwise hold bytes for 16 ms. A driver that has no such mode refuses, which does no harm. */
function askForLowLatency(fd: number): void {
  const serial = new Int32Array(32);
  if (libc.ioctl(fd, TIOCGSERIAL, serial) < 0) return;
  serial[SERIAL_FLAGS] |= ASYNC_LOW_LATENCY;
  libc.ioctl(fd, TIOCSSERIAL, serial);
}

/** The library's own setters send every setting to the chip again, which could garble a board's first bytes. */
function setLine(fd: number, line: keyof typeof MODEM_LINES, isOn: boolean): void {
  check(libc.ioctl(fd, isOn ? TIOCMBIS : TIOCMBIC, Int32Array.of(MODEM_LINES[line])));
}

function setUp(port: Port, path: string, settings: SerialSettings): Framing {
  const wanted = { ...settings, baud: settings.baud ?? DEFAULT_BAUD };
  const got = port.configure(wanted, settings.flow === "soft");
  // The library puts CRTSCTS among the input flags, where it does nothing. It also sets HUPCL, with which closing
  // would drop DTR, and so the next open would reset an Arduino. And it leaves VMIN at 0, with which a later
  // `cat` of the port would end at once.
  const termios = keyByKey(getTermios(port.fd));
  const control = termios.control & ~(CONTROL.CRTSCTS | CONTROL.HUPCL) |
    (settings.flow === "hard" ? CONTROL.CRTSCTS : 0);
  setTermios(port.fd, { ...termios, control, input: termios.input & ~INPUT.IXANY });
  if (Math.abs(got.baud / wanted.baud - 1) > BAUD_TOLERANCE || formatOf(got) !== formatOf(wanted)) {
    throw new UserError(
      `${path} cannot do ${wanted.baud} baud, ${formatOf(wanted)}: its driver chose ${got.baud}, ${formatOf(got)}`,
      "Use settings that it has, or another adapter.",
    );
  }
  // RTS first: an ESP board is in reset while RTS is on and DTR is off.
  if (settings.rts !== undefined) setLine(port.fd, "RTS", settings.rts);
  if (settings.dtr !== undefined) setLine(port.fd, "DTR", settings.dtr);
  askForLowLatency(port.fd);
  return got;
}

export function openPortLink(path: string, settings: SerialSettings): Link {
  const port = new Port(path);
  const { fd } = port;
  // The library's own reads give 0 both for a time-out and for a pulled plug, so the handle is read instead.
  const descriptor = new Descriptor(fd, () => port.close());
  let framing: Framing;
  try {
    descriptor.lock();
    libc.fcntl(fd, F_SETFD, FD_CLOEXEC);
    framing = setUp(port, path, settings);
    libc.ioctl(fd, TIOCEXCL, null);
  } catch (error) {
    descriptor.close();
    throw error;
  }
  return {
    canWait: false,
    line: { device: path, baud: framing.baud, format: formatOf(framing) },
    read: chunkReader(descriptor),
    write: (bytes) => descriptor.write(bytes),
    async sendBreak(): Promise<void> {
      port.setBreak(true);
      await pause(BREAK_MS);
      port.setBreak(false);
    },
    // One pulse serves both: RTS on with DTR off holds an ESP in reset, and DTR coming on resets an Arduino.
    async reset(): Promise<void> {
      setLine(port.fd, "DTR", false);
      setLine(port.fd, "RTS", true);
      await pause(RESET_MS);
      if (descriptor.isClosed) return;
      setLine(port.fd, "RTS", settings.rts ?? true);
      setLine(port.fd, "DTR", settings.dtr ?? true);
    },
    close(): Promise<void> {
      // The mark would outlive this process, if another has the port open for writing.
      if (!descriptor.isClosed) libc.ioctl(fd, TIOCNXCL, null);
      return descriptor.close();
    },
  };
}
