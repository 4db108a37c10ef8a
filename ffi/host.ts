/** What a capture needs of the system that it runs on. There are two hosts, and only the one in use is loaded. */
import type { DeviceDrivers } from "../lib/edge/devices/path_endpoint.ts";
import type { CommandLine, Link } from "../lib/input/capture/link.ts";

/** The user's terminal, read key by key. */
export interface Keyboard extends AsyncIterable<Uint8Array> {
  /** False in a background job. */
  readonly isTaken: boolean;
  /** Puts the terminal back as it was. */
  release(): void;
}

export interface Host extends DeviceDrivers {
  openCommand(command: CommandLine): Link;
  /** With `takesEveryKey`, Ctrl-C and Ctrl-Z are keys like any other. Undefined if that cannot be done safely. */
  openKeyboard(takesEveryKey: boolean): Keyboard | undefined;
  /** Resolves when nobody reads standard output any more. Absent where only a write can tell. */
  readerGone?(): Promise<void>;
}

async function chooseHost(): Promise<Host> {
  if (Deno.build.os === "linux" && !Deno.env.get("L2H_PORTABLE")) {
    try {
      return (await import("./linux_host.ts")).linuxHost;
    } catch (error) {
      // Another libc, such as musl.
      if (!/library|symbol/i.test(String(error))) throw error;
    }
  }
  return (await import("./portable_host.ts")).portableHost;
}

let host: Promise<Host> | undefined;

/** Linux with glibc, or else what libserialport and Deno can do alone. `L2H_PORTABLE=1` chooses the latter anywhere. */
export function loadHost(): Promise<Host> {
  return host ??= chooseHost();
}
