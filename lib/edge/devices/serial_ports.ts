/** The machine's serial ports, from sysfs. No port is opened to ask it, since opening one raises DTR. */

/** Which USB function a port belongs to. */
export interface UsbIdentity {
  /** Vendor and product, like `0403:6001`. */
  readonly id: string;
  readonly serial?: string;
  readonly product?: string;
  /** Tells the ports of one adapter apart. */
  readonly channel: string;
  /** Where it is plugged in, like `1-4.2`. */
  readonly socket: string;
}

export interface SerialPort {
  readonly path: string;
  readonly driver?: string;
  readonly usb?: UsbIdentity;
}

const TTYS = "/sys/class/tty";
const BY_NUMBER = "/sys/dev/char";
/** Those of ttyS, ttyACM, ttyUSB and the UARTs of most Arm chips, for where no sysfs is mounted. */
const SERIAL_NUMBERS = /^(?:4:(?:6[4-9]|[7-9]\d|\d{3})|(?:166|188|204):\d+)$/;
const BY_ID = "/dev/serial/by-id";

/** Devices come and go while they are looked at, and what is gone is simply not there. */
export function ifThere<Result>(look: () => Result): Result | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}

/** The names in a folder; none if it cannot be read. */
export function namesIn(folder: string): string[] {
  return ifThere(() => [...Deno.readDirSync(folder)].map((entry) => entry.name)) ?? [];
}

export function realPath(path: string): string | undefined {
  return ifThere(() => Deno.realPathSync(path));
}

function attribute(folder: string, name: string): string | undefined {
  return ifThere(() => Deno.readTextFileSync(`${folder}/${name}`).trim()) || undefined;
}

function lastPart(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

function usbIdentity(device: string): UsbIdentity | undefined {
  // The path runs …/SOCKET/SOCKET:CONFIGURATION.INTERFACE, and on to the port for a usb-serial driver.
  const [, adapter, usbInterface] = /^(.*\/\d+-[\d.]+)\/\d+-[\d.]+:(\d+\.\d+)(?:\/|$)/.exec(device) ?? [];
  if (adapter === undefined) return undefined;
  const names = [attribute(adapter, "manufacturer"), attribute(adapter, "product")];
  return {
    id: `${attribute(adapter, "idVendor")}:${attribute(adapter, "idProduct")}`,
    serial: attribute(adapter, "serial"),
    product: names.filter(Boolean).join(" ") || undefined,
    channel: `${usbInterface}.${attribute(device, "port_number") ?? 0}`,
    socket: lastPart(adapter),
  };
}

/** Since Linux 6.5, two devices of the serial core stand between a UART's tty and the one that its driver has. */
export function driverOf(device: string): string | undefined {
  const driver = realPath(`${device}/driver`);
  return driver?.includes("/bus/serial-base/") ? driverOf(`${device}/..`) : driver && lastPart(driver);
}

/** Like `188:0`, as sysfs spells it; undefined for anything but a character device. */
function deviceNumber(path: string): string | undefined {
  const { isCharDevice, rdev } = ifThere(() => Deno.statSync(path)) ?? {};
  return isCharDevice && rdev ? `${rdev >>> 8 & 0xfff}:${rdev & 0xff | rdev >>> 12 & 0xfff00}` : undefined;
}

/**
 * The port at a path that holds no symlink; undefined for a pty, and for anything else with no hardware behind it. It
 * goes by the device's number, since a container may give the node any name, even that of another port.
 */
export function portAt(path: string): SerialPort | undefined {
  const number = deviceNumber(path);
  const tty = number && realPath(`${BY_NUMBER}/${number}`);
  if (!tty) return number && SERIAL_NUMBERS.test(number) ? { path } : undefined;
  const device = /\/tty\/[^/]+$/.test(tty) ? realPath(`${tty}/device`) : undefined;
  return device ? { path, driver: driverOf(device), usb: usbIdentity(device) } : undefined;
}

/** The node in /dev for a tty of sysfs. */
function nodeOf(name: string): string | undefined {
  const number = attribute(`${TTYS}/${name}`, "dev");
  const isIt = (entry: string): boolean => deviceNumber(`/dev/${entry}`) === number;
  const entry = isIt(name) ? name : namesIn("/dev").find(isIt);
  return entry && realPath(`/dev/${entry}`);
}

/** Every port that has a node here, USB adapters first. */
export function listPorts(): SerialPort[] {
  return namesIn(TTYS)
    // Virtual consoles are many, and the 8250 driver registers ports of type 0 whether or not they exist.
    .filter((name) => !/^tty\d*$/.test(name) && attribute(`${TTYS}/${name}`, "type") !== "0")
    .filter((name) => realPath(`${TTYS}/${name}/device`) !== undefined)
    .flatMap((name) => nodeOf(name) ?? []).flatMap((path) => portAt(path) ?? [])
    .sort(usbFirst);
}

export function usbFirst(a: SerialPort, b: SerialPort): number {
  return Number(!a.usb) - Number(!b.usb) || a.path.length - b.path.length || (a.path < b.path ? -1 : 1);
}

/** The name that udev gives a port, which stays the same when the port's number does not. */
export function stableName(port: SerialPort): string | undefined {
  return namesIn(BY_ID).map((name) => `${BY_ID}/${name}`).find((link) => realPath(link) === port.path);
}

function isSameModel(a: UsbIdentity, b: UsbIdentity | undefined): boolean {
  return a.id === b?.id && a.serial === b.serial && a.channel === b.channel;
}

/**
 * Gives the search for an adapter that is plugged in now, for when it has been away. Cheap adapters have no serial
 * number, or all have the same, so a twin that was there beside it is never taken for it.
 */
export function adapterSearch(
  adapter: UsbIdentity,
  portsNow: readonly SerialPort[],
): (ports: readonly SerialPort[]) => SerialPort | undefined {
  const taken = portsNow.filter(({ usb }) => isSameModel(adapter, usb)).map(({ usb }) => usb?.socket);
  return (ports) => {
    const alike = ports.filter(({ usb }) => isSameModel(adapter, usb));
    return alike.find(({ usb }) => usb?.socket === adapter.socket) ??
      alike.find(({ usb }) => !taken.includes(usb?.socket));
  };
}
