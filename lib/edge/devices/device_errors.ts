/** Why a device cannot be opened, in words that say what to do. */
import { systemError, UserError } from "../../base/errors/user_error.ts";
import { Unavailable } from "../../input/capture/link.ts";
import { ifThere, namesIn, type SerialPort } from "./serial_ports.ts";

const ACCESS_MODE = 3;
const WRITE_ONLY = 1;
const GROUP_MAY_READ_AND_WRITE = 0o060;

export function missingDevice(path: string, others: readonly SerialPort[]): Unavailable {
  const ports = others.map((port) => port.path);
  const present = ports.length === 0 ? "This machine has no serial port now" : `Serial ports here: ${ports.join(", ")}`;
  const isDevice = path.startsWith("/dev/");
  return new Unavailable(
    `cannot open ${path}: no such ${isDevice ? "device" : "file or device"}`,
    `${present}. To wait for it, add --wait.`,
  );
}

/** The other processes that have a device open for reading, like `minicom (pid 41)`. Only root sees everyone's. */
export function readersOf(path: string): string[] {
  const reads = (pid: string, fd: string): boolean => {
    if (Deno.readLinkSync(`/proc/${pid}/fd/${fd}`) !== path) return false;
    const flags = /^flags:\s*(\d+)/m.exec(Deno.readTextFileSync(`/proc/${pid}/fdinfo/${fd}`))?.[1] ?? "0";
    return (parseInt(flags, 8) & ACCESS_MODE) !== WRITE_ONLY;
  };
  return namesIn("/proc")
    .filter((pid) => /^\d+$/.test(pid) && Number(pid) !== Deno.pid)
    .filter((pid) => namesIn(`/proc/${pid}/fd`).some((fd) => ifThere(() => reads(pid, fd))))
    .map((pid) => `${programName(pid)} (pid ${pid})`);
}

function programName(pid: string): string {
  const read = (file: string): string => ifThere(() => Deno.readTextFileSync(`/proc/${pid}/${file}`)) ?? "";
  // Another capture would be called "deno", which tells nobody anything.
  const command = /\/dist\/main\.js\0(ts|l2h)\0/.exec(read("cmdline"))?.[1];
  return command === undefined ? read("comm").trim() : command === "ts" ? "l2h-ts" : command;
}

export function busyDevice(path: string, readers: readonly string[] = readersOf(path)): UserError {
  return readers.length > 0
    ? new UserError(`${path} is busy: it is held by ${readers.join(", ")}`, "Close that program first.")
    : new UserError(
      `${path} is busy`,
      `To see who holds it, run: sudo ${Deno.build.os === "linux" ? "fuser -v" : "lsof"} ${path}`,
    );
}

function deniedDevice(path: string): UserError {
  const { gid, mode } = ifThere(() => Deno.statSync(path)) ?? {};
  const groups = ifThere(() => Deno.readTextFileSync("/etc/group")) ?? "";
  const group = groups.split("\n").map((line) => line.split(":")).find((entry) => entry[2] === String(gid))?.[0];
  const opensIt = gid !== 0 && ((mode ?? 0) & GROUP_MAY_READ_AND_WRITE) === GROUP_MAY_READ_AND_WRITE;
  return new UserError(
    `cannot open ${path}: permission denied`,
    opensIt
      ? `Join the group ${group ?? gid} (sudo usermod -aG ${group ?? gid} $USER), then log in again.`
      : `Its group, ${group ?? gid}, is not one to join for this. Check its owner and mode with ls -l.`,
  );
}

/** Words the failure to open the device at `path`. */
export function deviceError(path: string, error: unknown): UserError {
  const { code } = error as { code?: string };
  // From 0.1.2 on libserialport takes the lock itself, and passes on the error of flock.
  if (code === "EBUSY" || code === "EAGAIN") return busyDevice(path);
  if (code === "EACCES" || code === "EPERM") return deniedDevice(path);
  const { message, hint } = systemError(`cannot open ${path}`, error);
  const isGone = code === "ENOENT" || code === "ENODEV" || code === "ENXIO" || code === "EIO";
  return isGone
    ? new Unavailable(message, "Check that it is plugged in, or add --wait.")
    : new UserError(message, hint);
}
