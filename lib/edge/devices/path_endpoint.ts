import { UserError } from "../../base/errors/user_error.ts";
import { busyDevice, deviceError, missingDevice, readersOf } from "./device_errors.ts";
import { type Endpoint, type Link, type SerialSettings, Unavailable } from "../../input/capture/link.ts";
import { adapterSearch, ifThere, listPorts, portAt, realPath, type SerialPort } from "./serial_ports.ts";
import { fileLink } from "./stream_link.ts";

/** How devices are opened. Errors carry a `code`, such as `EBUSY`. */
export interface DeviceDrivers {
  openPort(path: string, settings: SerialSettings): Link;
  /** A pty, a FIFO, or another device that is no serial port. */
  openPlain(path: string, settings: SerialSettings, isFifo: boolean): Link;
  /** True if a change in one of the folders ended the pause. */
  pauseUntilChange(folders: readonly string[], milliseconds: number): Promise<boolean>;
}

/** sysfs is searched only for this long after `/dev` has changed, which keeps a long wait cheap. */
const SETTLE_MS = 5000;

/** Tells one making of a symlink from the next, which may reuse its inode. Deno gives `ctime` only in seconds. */
function linkVersion(path: string): string | undefined {
  const info = ifThere(() => Deno.lstatSync(path));
  return info?.isSymlink ? `${info.ino} ${info.mtime?.getTime()} ${ifThere(() => Deno.readLinkSync(path))}` : undefined;
}

/** Whatever a path leads to: a serial port, a pty, a FIFO or a file. */
export class PathEndpoint implements Endpoint {
  readonly retryMs: Endpoint["retryMs"] = [5, 80, 80];
  readonly #path: string;
  readonly #settings: SerialSettings;
  readonly #drivers: DeviceDrivers;
  #isFirstTry = true;
  #mayReturn = false;
  #findAdapter: ((ports: readonly SerialPort[]) => SerialPort | undefined) | undefined;
  /** The symlink that led to the last pty. That pty's number may go to anybody's terminal next. */
  #spentLink: string | undefined;
  #devices: { version?: number; changedAt: number } = { changedAt: 0 };

  constructor(path: string, settings: SerialSettings, drivers: DeviceDrivers) {
    this.#path = path;
    this.#settings = settings;
    this.#drivers = drivers;
  }

  mayReturn(): boolean {
    return this.#mayReturn;
  }

  pause(milliseconds: number): Promise<boolean> {
    return this.#drivers.pauseUntilChange(["/dev", this.#path.replace(/[^/]*$/, ".")], milliseconds);
  }

  async open(): Promise<Link> {
    const isFirstTry = this.#isFirstTry;
    this.#isFirstTry = false;
    // What `<(…)` names is a symlink that leads to no path.
    if (/^\/(?:dev|proc\/self)\/fd\//.test(this.#path)) return fileLink(this.#path);
    const path = this.#locate();
    if (path === undefined) throw isFirstTry ? missingDevice(this.#path) : new Unavailable(`${this.#path} is away`);
    try {
      const info = Deno.statSync(path);
      this.#mayReturn = false;
      if (info.isSocket) throw new UserError(`${this.#path} is a socket`, `Name it as unix://${this.#path}.`);
      if (!info.isCharDevice && !info.isFifo) return await fileLink(this.#path);
      const port = portAt(path);
      return port ? this.#openPort(port, isFirstTry) : this.#openPlain(path, info.isFifo === true);
    } catch (error) {
      throw deviceError(path, error);
    }
  }

  #locate(): string | undefined {
    if (this.#findAdapter !== undefined) {
      const version = Deno.statSync("/dev").mtime?.getTime();
      if (version !== this.#devices.version) this.#devices = { version, changedAt: performance.now() };
      return performance.now() - this.#devices.changedAt < SETTLE_MS ? this.#findAdapter(listPorts())?.path : undefined;
    }
    return this.#spentLink !== undefined && this.#spentLink === linkVersion(this.#path)
      ? undefined
      : realPath(this.#path);
  }

  #openPort(port: SerialPort, isFirstTry: boolean): Link {
    // cat and some terminal programs take no lock, and would get half of the bytes. After a wait, haste matters more.
    const readers = isFirstTry ? readersOf(port.path) : [];
    if (readers.length > 0) throw busyDevice(port.path, readers);
    // An adapter that is there but refuses must be tried for as long as it takes.
    this.#devices.version = undefined;
    const link = this.#drivers.openPort(port.path, this.#settings);
    if (port.usb) this.#findAdapter ??= adapterSearch(port.usb, listPorts());
    this.#mayReturn = true;
    return link;
  }

  #openPlain(path: string, isFifo: boolean): Link {
    const version = linkVersion(this.#path);
    const link = this.#drivers.openPlain(path, this.#settings, isFifo);
    this.#mayReturn = version !== undefined;
    this.#spentLink = isFifo ? undefined : version;
    return link;
  }
}
