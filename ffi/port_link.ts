/**
 * A serial port of Linux as a source. libserialport opens it and sets it up, and what the library lacks is done on its
 * handle. A port that the library cannot open is set up through termios.
 */
import {
  checkFraming,
  type ControlLine,
  type Framing,
  type LineDetails,
  lineDetails,
  type LineStates,
  type SerialSettings,
  unappliedNotice,
  withDefaults,
} from "../lib/input/capture/line_settings.ts";
import { BREAK_MS, chunkReader, type Link, pause } from "../lib/input/capture/link.ts";
import { Descriptor } from "./descriptor.ts";
import { check, libc, O_RDWR } from "./libc.ts";
import { Port, UNKNOWN_NAME } from "./libserialport.ts";
import { getTermios, keyByKey, raw, setTermios, settingsOf, withoutHangUp, withSettings } from "./termios.ts";

const TIOCEXCL = 0x540cn;
const TIOCNXCL = 0x540dn;
const TIOCMGET = 0x5415n;
const TIOCMBIS = 0x5416n;
const TIOCMBIC = 0x5417n;
const MODEM_BITS = { dtr: 0x2, rts: 0x4, cts: 0x20, dsr: 0x100, dcd: 0x40, ri: 0x80 } as const;
const TIOCSBRK = 0x5427n;
const TIOCCBRK = 0x5428n;
const TIOCGSERIAL = 0x541en;
const TIOCSSERIAL = 0x541fn;
const ASYNC_LOW_LATENCY = 1 << 13;
/** Where `flags` lies in `struct serial_struct`, counted in ints. */
const SERIAL_FLAGS = 4;
const F_SETFD = 2;
const FD_CLOEXEC = 1;

/** The library wants a name that sysfs knows, and TIOCMGET, which a driver refuses with ENOTTY or, of old, EINVAL. */
const BEYOND_THE_LIBRARY: readonly unknown[] = [UNKNOWN_NAME, "ENOTTY", "EINVAL"];

/** An open port, and how to set its rate and format, which gives what the driver made of them. */
interface Handle {
  readonly descriptor: Descriptor;
  frame(framing: Framing): Framing;
}

function openHandle(path: string): Handle {
  try {
    const port = new Port(path);
    // The library's own reads give 0 both for a time-out and for a pulled plug, so the handle is read instead.
    return { descriptor: new Descriptor(port.fd, () => port.close()), frame: (framing) => port.frame(framing) };
  } catch (error) {
    if (!BEYOND_THE_LIBRARY.includes((error as { code?: string }).code)) throw error;
  }
  const descriptor = Descriptor.open(path, O_RDWR);
  return {
    descriptor,
    frame(framing: Framing): Framing {
      setTermios(descriptor.fd, withSettings(raw(getTermios(descriptor.fd)), framing));
      return settingsOf(getTermios(descriptor.fd));
    },
  };
}

/** FTDI chips otherwise hold bytes for 16 ms. A driver that has no such mode refuses, which does no harm. */
function askForLowLatency(fd: number): void {
  const serial = new Int32Array(32);
  if (libc.ioctl(fd, TIOCGSERIAL, serial) < 0) return;
  serial[SERIAL_FLAGS] |= ASYNC_LOW_LATENCY;
  libc.ioctl(fd, TIOCSSERIAL, serial);
}

/** The library's own setters send every setting to the chip again, which could garble a board's first bytes. */
function setLine(fd: number, line: ControlLine, isOn: boolean): void {
  check(libc.ioctl(fd, isOn ? TIOCMBIS : TIOCMBIC, Int32Array.of(MODEM_BITS[line])));
}

function readLines(fd: number): LineStates {
  const bits = new Int32Array(1);
  check(libc.ioctl(fd, TIOCMGET, bits));
  return Object.fromEntries(Object.entries(MODEM_BITS).map(([line, bit]) => [line, (bits[0] & bit) !== 0]));
}

/** Sets the rate, the format and flow control, and reads them back. */
function configure({ descriptor: { fd }, frame }: Handle, settings: SerialSettings): SerialSettings & Framing {
  const wanted = withDefaults(settings);
  const framing = frame(wanted);
  // The library puts CRTSCTS among the input flags, where it does nothing. It also sets HUPCL, and leaves VMIN at 0,
  // with which a later `cat` of the port would end at once.
  setTermios(fd, withoutHangUp(withSettings(keyByKey(getTermios(fd)), { flow: wanted.flow })));
  return { ...framing, flow: settingsOf(getTermios(fd)).flow };
}

function setUp(handle: Handle, path: string, settings: SerialSettings): Link {
  const { descriptor, descriptor: { fd } } = handle;
  descriptor.lock();
  libc.fcntl(fd, F_SETFD, FD_CLOEXEC);
  // A driver without modem lines has no UART behind it, as a rule, and works whatever rate it reports.
  const hasLines = libc.ioctl(fd, TIOCMGET, new Int32Array(1)) === 0;
  const got = configure(handle, settings);
  if (hasLines) checkFraming(path, withDefaults(settings), got);
  // RTS first: an ESP board is in reset while RTS is on and DTR is off.
  const { rts, dtr } = hasLines ? settings : {};
  if (rts !== undefined) setLine(fd, "rts", rts);
  if (dtr !== undefined) setLine(fd, "dtr", dtr);
  askForLowLatency(fd);
  libc.ioctl(fd, TIOCEXCL, null);
  // The mark would outlive this link, if anything else has the port open.
  const letOthersIn = (): void => void (descriptor.isClosed || libc.ioctl(fd, TIOCNXCL, null));
  let current = settings;
  return {
    canWait: false,
    line: lineDetails(path, got),
    notice: unappliedNotice(settings, { ...got, rts, dtr }, `the driver of ${path} has no such setting`),
    read: chunkReader(descriptor),
    write: (bytes) => descriptor.write(bytes),
    ...hasLines && { setLine: (line, isOn) => setLine(fd, line, isOn), readLines: () => readLines(fd) },
    setBaud(baud: number): LineDetails {
      const next = { ...current, baud };
      const framing = configure(handle, next);
      try {
        checkFraming(path, { baud }, framing);
      } catch (error) {
        configure(handle, current);
        throw error;
      }
      current = next;
      return lineDetails(path, framing);
    },
    async sendBreak(): Promise<void> {
      check(libc.ioctl(fd, TIOCSBRK, null));
      await pause(BREAK_MS);
      if (!descriptor.isClosed) check(libc.ioctl(fd, TIOCCBRK, null));
    },
    holdPlace(): () => void {
      letOthersIn();
      return Descriptor.holdOpen(path);
    },
    close(): Promise<void> {
      letOthersIn();
      return descriptor.close();
    },
  };
}

export function openPortLink(path: string, settings: SerialSettings): Link {
  const handle = openHandle(path);
  try {
    return setUp(handle, path, settings);
  } catch (error) {
    handle.descriptor.close();
    throw error;
  }
}
