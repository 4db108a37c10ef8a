/** Pseudo-terminals, and programs that run on one. */
import { Descriptor } from "./descriptor.ts";
import { cString } from "./c_string.ts";
import { check, libc, O_RDWR, SystemError } from "./libc.ts";

const TIOCGPTN = 0x80045430n;
const TIOCSPTLCK = 0x40045431n;
const POSIX_SPAWN_SETSIGDEF = 0x04;
const POSIX_SPAWN_SETSIGMASK = 0x08;
const POSIX_SPAWN_SETSID = 0x80;
/** More than glibc's opaque spawn structures take. */
const OPAQUE_WORDS = 128;

export const SIGNALS = { SIGHUP: 1, SIGINT: 2, SIGKILL: 9, SIGTERM: 15 } as const;

export interface Pty {
  readonly master: Descriptor;
  /** Held open, because a master reads as ended whenever nobody has its slave open. */
  readonly slave: Descriptor;
  /** The slave's path. */
  readonly path: string;
}

export function openPty(): Pty {
  const master = Descriptor.open("/dev/ptmx", O_RDWR);
  const number = new Uint32Array(1);
  check(libc.ioctl(master.fd, TIOCSPTLCK, new Int32Array([0])));
  check(libc.ioctl(master.fd, TIOCGPTN, number));
  const path = `/dev/pts/${number[0]}`;
  return { master, slave: Descriptor.open(path, O_RDWR), path };
}

export interface PtyProcess {
  readonly pid: number;
  /** The exit code as a shell gives it: 128 plus the signal, if one ended the program. */
  readonly exited: Promise<number>;
  /** Signals its process group, if that still exists. */
  signal(name: keyof typeof SIGNALS): void;
}

/** A null-ended array of C strings. The strings lie behind it in the same buffer, and so live as long as it does. */
function stringArray(strings: readonly string[]): BigUint64Array<ArrayBuffer> {
  const encoded = strings.map(cString);
  let at = 8 * (strings.length + 1);
  const buffer = new ArrayBuffer(encoded.reduce((size, bytes) => size + bytes.length, at));
  const base = Deno.UnsafePointer.value(Deno.UnsafePointer.of(buffer));
  const pointers = new BigUint64Array(buffer, 0, strings.length + 1);
  encoded.forEach((bytes, index) => {
    pointers[index] = base + BigInt(at);
    new Uint8Array(buffer).set(bytes, at);
    at += bytes.length;
  });
  return pointers;
}

async function exitCode(pid: number): Promise<number> {
  const status = new Int32Array(1);
  // A signal may end the wait early.
  while (await libc.waitpid(pid, status, 0) < 0 && libc.kill(pid, 0) === 0);
  const signal = status[0] & 0x7f;
  return signal === 0 ? status[0] >> 8 & 0xff : 128 + signal;
}

/** Runs a program in a session of its own, with the pty as its controlling terminal and its three streams. */
export function spawnOnPty(pty: Pty, argv: readonly string[], env: Readonly<Record<string, string>>): PtyProcess {
  const attributes = new BigUint64Array(OPAQUE_WORDS);
  libc.posix_spawnattr_init(attributes);
  libc.posix_spawnattr_setflags(attributes, POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETSIGMASK);
  // Deno ignores SIGPIPE, and the program would inherit that. This set holds the 31 standard signals.
  libc.posix_spawnattr_setsigdefault(attributes, new Uint32Array(32).fill(0x7fffffff, 0, 1));

  const actions = new BigUint64Array(OPAQUE_WORDS);
  libc.posix_spawn_file_actions_init(actions);
  // The first terminal that a session leader opens becomes its controlling terminal.
  libc.posix_spawn_file_actions_addopen(actions, 0, cString(pty.path), O_RDWR, 0);
  libc.posix_spawn_file_actions_adddup2(actions, 0, 1);
  libc.posix_spawn_file_actions_adddup2(actions, 0, 2);

  const child = new Int32Array(1);
  const variables = stringArray(Object.entries(env).map(([name, value]) => `${name}=${value}`));
  const failure = libc.posix_spawnp(child, cString(argv[0]), actions, attributes, stringArray(argv), variables);
  libc.posix_spawn_file_actions_destroy(actions);
  if (failure !== 0) throw new SystemError(failure);
  const [pid] = child;
  return { pid, exited: exitCode(pid), signal: (name) => void libc.kill(-pid, SIGNALS[name]) };
}
