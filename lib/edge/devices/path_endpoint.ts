import { UserError } from "../../base/errors/user_error.ts";
import { busyDevice, deviceError, missingDevice, readersOf } from "./device_errors.ts";
import { type SerialSettings, unappliedNotice } from "../../input/capture/line_settings.ts";
import { type Endpoint, type Link, Unavailable } from "../../input/capture/link.ts";
import { adapterSearch, ifThere, realPath, type SerialPort } from "./serial_ports.ts";
import { fileLink } from "./stream_link.ts";

/** How devices are found and opened. Errors carry a `code`, such as `EBUSY`. */
export interface DeviceDrivers {
  listPorts(): SerialPort[];
  /** The port at a path that holds no symlink, if it is one. */
  portAt(path: string): SerialPort | undefined;
  openPort(path: string, settings: SerialSettings): Link;
  /** A pty, a FIFO, or another device that is no serial port. */
  openPlain(path: string, settings: SerialSettings, isFifo: boolean): Link | Promise<Link>;
  /** Whether closing such a device truly lets go of it. */
  readonly lendsPlain: boolean;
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
  lend: Endpoint["lend"] = (): void => void (this.#spentLink = undefined);
  readonly #path: string;
  readonly #drivers: DeviceDrivers;
  #isFirstTry = true;
  #mayReturn = false;
  #findAdapter: ((ports: readonly SerialPort[]) => SerialPort | undefined) | undefined;
  /** The symlink that led to the last pty. That pty's number may go to anybody's terminal next. */
  #spentLink: string | undefined;
  #devices: { version?: number; changedAt: number } = { changedAt: 0 };

  constructor(path: string, drivers: DeviceDrivers) {
    this.#path = path;
    this.#drivers = drivers;
  }

  mayReturn(): boolean {
    return this.#mayReturn;
  }

  pause(milliseconds: number): Promise<boolean> {
    return this.#drivers.pauseUntilChange(["/dev", this.#path.replace(/[^/]*$/, ".")], milliseconds);
  }

  async open(settings: SerialSettings): Promise<Link> {
    const isFirstTry = this.#isFirstTry;
    this.#isFirstTry = false;
    // What `<(…)` names is a symlink that leads to no path.
    if (/^\/(?:dev|proc\/self)\/fd\//.test(this.#path)) return this.#stream(await fileLink(this.#path), settings);
    const path = this.#locate();
    if (path === undefined) {
      throw isFirstTry
        ? missingDevice(this.#path, ifThere(this.#drivers.listPorts) ?? [])
        : new Unavailable(`${this.#path} is away`);
    }
    try {
      const info = Deno.statSync(path);
      this.#mayReturn = false;
      if (info.isSocket) throw new UserError(`${this.#path} is a socket`, `Name it as unix://${this.#path}.`);
      if (!info.isCharDevice && !info.isFifo) return this.#stream(await fileLink(this.#path), settings);
      const port = this.#drivers.portAt(path);
      if (port) return this.#openPort(port, settings, isFirstTry);
      const link = await this.#openPlain(path, settings, info.isFifo === true);
      return link.write ? link : this.#stream(link, settings);
    } catch (error) {
      throw deviceError(path, error);
    }
  }

  /** A file or a FIFO has no settings, and closing it would lose its place or end its writer. */
  #stream(link: Link, settings: SerialSettings): Link {
    this.lend = undefined;
    return { ...link, notice: unappliedNotice(settings, {}, `${this.#path} is no serial port`) };
  }

  #locate(): string | undefined {
    if (this.#findAdapter !== undefined) {
      const version = Deno.statSync("/dev").mtime?.getTime();
      if (version !== this.#devices.version) this.#devices = { version, changedAt: performance.now() };
      const isSettling = performance.now() - this.#devices.changedAt < SETTLE_MS;
      return isSettling ? this.#findAdapter(this.#drivers.listPorts())?.path : undefined;
    }
    return this.#spentLink !== undefined && this.#spentLink === linkVersion(this.#path)
      ? undefined
      : realPath(this.#path);
  }

  #openPort(port: SerialPort, settings: SerialSettings, isFirstTry: boolean): Link {
    // cat and some terminal programs take no lock, and would get half of the bytes. After a wait, haste matters more.
    const readers = isFirstTry ? readersOf(port.path) : [];
    if (readers.length > 0) throw busyDevice(port.path, readers);
    // An adapter that is there but refuses must be tried for as long as it takes.
    this.#devices.version = undefined;
    const link = this.#drivers.openPort(port.path, settings);
    if (port.usb && this.#findAdapter === undefined) {
      const ports = this.#drivers.listPorts();
      // A node of another name is a view that someone has chosen, and is waited for under that name.
      if (ports.some(({ path }) => path === port.path)) this.#findAdapter = adapterSearch(port.usb, ports);
    }
    this.#mayReturn = true;
    return link;
  }

  async #openPlain(path: string, settings: SerialSettings, isFifo: boolean): Promise<Link> {
    const version = linkVersion(this.#path);
    const link = await this.#drivers.openPlain(path, settings, isFifo);
    if (!this.#drivers.lendsPlain) this.lend = undefined;
    this.#mayReturn = version !== undefined;
    this.#spentLink = isFifo ? undefined : version;
    return link;
  }
}
