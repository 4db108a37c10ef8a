/**
 * The part of libserialport that a capture uses. It needs nothing else of the system. What it relies on, from `libserialport.h`:
 *
 * - A call gives `SP_OK` or a negative code. After `SP_ERR_FAIL`, `sp_last_error_code` gives the errno, but only at
 *   once and on the same thread. So every call here is synchronous, but for the two that wait.
 * - A port and a configuration belong to the caller, who frees them. `sp_close` does not free the port.
 * - A new configuration has -1 in its fields, which `sp_set_config` leaves as they are. In 0.1.1, XON/XOFF is the
 *   exception: it holds whatever the memory held, so it must always be set.
 * - A port may be used by one thread at a time, but for one reader and one writer.
 * - The handle is a file descriptor, which the port owns.
 */
import { UserError } from "../lib/base/errors/user_error.ts";
import type { SerialPort } from "../lib/edge/devices/serial_ports.ts";
import {
  type ControlLine,
  type Framing,
  type LineStates,
  PARITIES,
  type SerialSettings,
} from "../lib/input/capture/line_settings.ts";
import { cString } from "./c_string.ts";

const SET = { parameters: ["pointer", "i32"], result: "i32" } as const;
const GET = { parameters: ["pointer", "buffer"], result: "i32" } as const;
const ACT = { parameters: ["pointer"], result: "i32" } as const;
const FREE = { parameters: ["pointer"], result: "void" } as const;
const TEXT = { parameters: ["pointer"], result: "pointer" } as const;
const WAIT = { parameters: ["pointer", "buffer", "usize", "u32"], result: "i32", nonblocking: true } as const;
const SYMBOLS = {
  sp_list_ports: { parameters: ["buffer"], result: "i32" },
  sp_free_port_list: FREE,
  sp_get_port_name: TEXT,
  sp_get_port_usb_vid_pid: { parameters: ["pointer", "buffer", "buffer"], result: "i32" },
  sp_get_port_usb_serial: TEXT,
  sp_get_port_usb_product: TEXT,
  sp_get_port_by_name: { parameters: ["buffer", "buffer"], result: "i32" },
  sp_free_port: FREE,
  sp_open: SET,
  sp_close: ACT,
  sp_get_port_handle: GET,
  sp_new_config: { parameters: ["buffer"], result: "i32" },
  sp_free_config: FREE,
  sp_get_config: { parameters: ["pointer", "pointer"], result: "i32" },
  sp_set_config: { parameters: ["pointer", "pointer"], result: "i32" },
  sp_set_config_baudrate: SET,
  sp_set_config_bits: SET,
  sp_set_config_parity: SET,
  sp_set_config_stopbits: SET,
  sp_set_config_xon_xoff: SET,
  sp_get_config_baudrate: GET,
  sp_get_config_bits: GET,
  sp_get_config_parity: GET,
  sp_get_config_stopbits: GET,
  sp_get_config_dtr: GET,
  sp_get_config_rts: GET,
  sp_set_dtr: SET,
  sp_set_rts: SET,
  sp_get_signals: GET,
  sp_blocking_read_next: WAIT,
  sp_blocking_write: WAIT,
  sp_input_waiting: ACT,
  sp_start_break: ACT,
  sp_end_break: ACT,
  sp_last_error_code: { parameters: [], result: "i32" },
} as const;

type Library = Deno.DynamicLibrary<typeof SYMBOLS>["symbols"];

const SP_ERR_ARG = -1;
const SP_ERR_FAIL = -2;
const SP_MODE_READ_WRITE = 3;
const SP_XONXOFF_INOUT = 3;
const SIGNAL_BITS = { cts: 1, dsr: 2, dcd: 4, ri: 8 } as const;
const ERRORS: Readonly<Record<number, string>> = {
  [SP_ERR_ARG]: "invalid setting",
  [-3]: "out of memory",
  [-4]: "not supported",
};
/** The `code` of the error for a path that the library knows no port by. */
export const UNKNOWN_NAME = "UNKNOWN_NAME";

/** Homebrew's folders, which the loader does not search, and then whatever it finds. */
const MAC_NAMES = ["/opt/homebrew/lib/", "/usr/local/lib/", ""].map((folder) => `${folder}libserialport.0.dylib`);

let loaded: Library | undefined;

function load(): Library {
  const isMac = Deno.build.os === "darwin";
  const named = Deno.env.get("L2H_LIBSERIALPORT");
  for (const name of [...named ? [named] : [], ...isMac ? MAC_NAMES : ["libserialport.so.0"]]) {
    try {
      return loaded ??= Deno.dlopen(name, SYMBOLS).symbols;
    } catch {
      // The next may be there.
    }
  }
  const how = isMac ? "brew install libserialport" : "sudo apt install libserialport0 (Fedora, Arch: libserialport)";
  throw new UserError(
    "a serial port needs libserialport, which is not installed",
    `Install it: ${how}, or set L2H_LIBSERIALPORT to its path.`,
  );
}

/** Passes on the result of a call, or throws an error with a `code` such as `EBUSY`. */
function check(result: number): number {
  if (result >= 0) return result;
  if (result !== SP_ERR_FAIL) throw new Error(ERRORS[result]);
  const errno = load().sp_last_error_code();
  // The numbers differ from system to system.
  const [code, message] = process.getBuiltinModule("node:util").getSystemErrorMap().get(-errno) ?? [];
  throw Object.assign(new Error(message ?? `error ${errno}`), { code });
}

function numberFrom(call: (out: Int32Array<ArrayBuffer>) => number): number {
  const out = new Int32Array(1);
  check(call(out));
  return out[0];
}

function pointerFrom(call: (out: BigUint64Array<ArrayBuffer>) => number): Deno.PointerValue {
  const out = new BigUint64Array(1);
  check(call(out));
  return Deno.UnsafePointer.create(out[0]);
}

function textAt(pointer: Deno.PointerValue): string | undefined {
  return pointer === null ? undefined : Deno.UnsafePointerView.getCString(pointer);
}

/** The ports that the library finds. It cannot tell the ports of one adapter apart, so each is known by its path. */
export function libraryPorts(): SerialPort[] {
  const sp = load();
  const list = pointerFrom((out) => sp.sp_list_ports(out));
  const ports: SerialPort[] = [];
  for (let port; (port = new Deno.UnsafePointerView(list!).getPointer(8 * ports.length));) {
    const path = textAt(sp.sp_get_port_name(port))!;
    const ids = [new Int32Array(1), new Int32Array(1)];
    const isUsb = sp.sp_get_port_usb_vid_pid(port, ids[0], ids[1]) === 0;
    const id = ids.map(([number]) => number.toString(16).padStart(4, "0")).join(":");
    const [serial, product] = [textAt(sp.sp_get_port_usb_serial(port)), textAt(sp.sp_get_port_usb_product(port))];
    ports.push({ path, usb: isUsb ? { id, serial, product, channel: "", socket: path } : undefined });
  }
  sp.sp_free_port_list(list);
  return ports;
}

/** An open port. */
export class Port {
  readonly #sp: Library = load();
  #port: Deno.PointerValue;

  /** Opening raises DTR and RTS, as any open does, and flushes nothing. */
  constructor(path: string) {
    this.#port = pointerFrom((out) => {
      const result = this.#sp.sp_get_port_by_name(cString(path), out);
      if (result !== SP_ERR_ARG) return result;
      throw Object.assign(new Error("libserialport knows no port of this name"), { code: UNKNOWN_NAME });
    });
    try {
      check(this.#sp.sp_open(this.#port, SP_MODE_READ_WRITE));
    } catch (error) {
      this.#sp.sp_free_port(this.#port);
      throw error;
    }
  }

  get fd(): number {
    return numberFrom((out) => this.#sp.sp_get_port_handle(this.#port, out));
  }

  /** False once the plug is pulled. */
  get isThere(): boolean {
    return this.#sp.sp_input_waiting(this.#port) >= 0;
  }

  /** Sets the rate, the format and XON/XOFF in one step, and gives what the driver made of the first two. */
  frame(framing: SerialSettings & Framing): Framing {
    const sp = this.#sp;
    return this.#withConfig((config) => {
      check(sp.sp_set_config_baudrate(config, framing.baud));
      check(sp.sp_set_config_bits(config, framing.dataBits));
      check(sp.sp_set_config_parity(config, PARITIES.indexOf(framing.parity)));
      check(sp.sp_set_config_stopbits(config, framing.stopBits));
      check(sp.sp_set_config_xon_xoff(config, framing.flow === "soft" ? SP_XONXOFF_INOUT : 0));
      check(sp.sp_set_config(this.#port, config));
      check(sp.sp_get_config(this.#port, config));
      return {
        baud: numberFrom((out) => sp.sp_get_config_baudrate(config, out)),
        dataBits: numberFrom((out) => sp.sp_get_config_bits(config, out)),
        // The library calls "none" invalid unless parity errors are ignored too.
        parity: PARITIES[numberFrom((out) => sp.sp_get_config_parity(config, out))] ?? "none",
        stopBits: numberFrom((out) => sp.sp_get_config_stopbits(config, out)),
      };
    });
  }

  setLine(line: ControlLine, isOn: boolean): void {
    check(this.#sp[`sp_set_${line}`](this.#port, Number(isOn)));
  }

  readLines(): LineStates {
    const sp = this.#sp;
    const signals = numberFrom((out) => sp.sp_get_signals(this.#port, out));
    return this.#withConfig((config) => {
      check(sp.sp_get_config(this.#port, config));
      return {
        dtr: numberFrom((out) => sp.sp_get_config_dtr(config, out)) > 0,
        rts: numberFrom((out) => sp.sp_get_config_rts(config, out)) > 0,
        ...Object.fromEntries(Object.entries(SIGNAL_BITS).map(([line, bit]) => [line, (signals & bit) !== 0])),
      };
    });
  }

  setBreak(isOn: boolean): void {
    check(isOn ? this.#sp.sp_start_break(this.#port) : this.#sp.sp_end_break(this.#port));
  }

  /** Waits for bytes, on another thread. It gives 0 both after the time and for a pulled plug, and less for a failure. */
  read(buffer: Uint8Array<ArrayBuffer>, milliseconds: number): Promise<number> {
    return this.#sp.sp_blocking_read_next(this.#port, buffer, BigInt(buffer.length), milliseconds);
  }

  /** Gives the number of bytes that went in the time, or less than 0 for a failure. */
  write(bytes: Uint8Array<ArrayBuffer>, milliseconds: number): Promise<number> {
    return this.#sp.sp_blocking_write(this.#port, bytes, BigInt(bytes.length), milliseconds);
  }

  /** No read or write may be under way. A later call passes a null port, which the library refuses. */
  close(): void {
    this.#sp.sp_close(this.#port);
    this.#sp.sp_free_port(this.#port);
    this.#port = null;
  }

  #withConfig<Result>(use: (config: Deno.PointerValue) => Result): Result {
    const config = pointerFrom((out) => this.#sp.sp_new_config(out));
    try {
      return use(config);
    } finally {
      this.#sp.sp_free_config(config);
    }
  }
}
