/**
 * The part of libserialport that a capture uses. What it relies on, from `libserialport.h`:
 *
 * - A call gives `SP_OK` or a negative code. After `SP_ERR_FAIL`, `sp_last_error_code` gives the errno, but only at
 *   once and on the same thread. So every call here is synchronous.
 * - A port and a configuration belong to the caller, who frees them. `sp_close` does not free the port.
 * - A new configuration has -1 in every field, which `sp_set_config` leaves as it is.
 * - A port may be used by one thread at a time, but for one reader and one writer. One thread makes all these calls.
 * - The handle is a file descriptor, which the port owns.
 */
import { UserError } from "../lib/base/errors/user_error.ts";
import { cString, SystemError } from "./libc.ts";

const SET = { parameters: ["pointer", "i32"], result: "i32" } as const;
const GET = { parameters: ["pointer", "buffer"], result: "i32" } as const;
const ACT = { parameters: ["pointer"], result: "i32" } as const;
const FREE = { parameters: ["pointer"], result: "void" } as const;
const SYMBOLS = {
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
  sp_start_break: ACT,
  sp_end_break: ACT,
  sp_last_error_code: { parameters: [], result: "i32" },
} as const;

type Library = Deno.DynamicLibrary<typeof SYMBOLS>["symbols"];

const SP_ERR_FAIL = -2;
const SP_MODE_READ_WRITE = 3;
const SP_XONXOFF_INOUT = 3;
const ERRORS: Readonly<Record<number, string>> = {
  [-1]: "invalid setting",
  [-3]: "out of memory",
  [-4]: "not supported",
};
/** In the order of `enum sp_parity`. */
const PARITIES = ["none", "odd", "even", "mark", "space"] as const;

export interface Framing {
  readonly baud: number;
  readonly dataBits: number;
  readonly parity: typeof PARITIES[number];
  readonly stopBits: number;
}

let loaded: Library | undefined;

function load(): Library {
  const named = Deno.env.get("L2H_LIBSERIALPORT");
  for (const name of named ? [named, "libserialport.so.0"] : ["libserialport.so.0"]) {
    try {
      return loaded ??= Deno.dlopen(name, SYMBOLS).symbols;
    } catch {
      // The system's own may still be there.
    }
  }
  throw new UserError(
    "a serial port needs libserialport, which is not installed",
    "Install it: sudo apt install libserialport0 (Fedora, Arch: libserialport), or set L2H_LIBSERIALPORT to its path.",
  );
}

/** An open port. */
export class Port {
  readonly #sp: Library = load();
  #port: Deno.PointerValue;

  /** Opening raises DTR and RTS, as any open does, and flushes nothing. */
  constructor(path: string) {
    this.#port = this.#made((out) => this.#sp.sp_get_port_by_name(cString(path), out));
    try {
      this.#check(this.#sp.sp_open(this.#port, SP_MODE_READ_WRITE));
    } catch (error) {
      this.#sp.sp_free_port(this.#port);
      throw error;
    }
  }

  get fd(): number {
    return this.#number((out) => this.#sp.sp_get_port_handle(this.#port, out));
  }

  /** Sets everything in one step, and gives what the driver made of it. */
  configure(framing: Framing, usesXonXoff: boolean): Framing {
    const sp = this.#sp;
    const config = this.#made((out) => sp.sp_new_config(out));
    try {
      this.#check(sp.sp_set_config_baudrate(config, framing.baud));
      this.#check(sp.sp_set_config_bits(config, framing.dataBits));
      this.#check(sp.sp_set_config_parity(config, PARITIES.indexOf(framing.parity)));
      this.#check(sp.sp_set_config_stopbits(config, framing.stopBits));
      this.#check(sp.sp_set_config_xon_xoff(config, usesXonXoff ? SP_XONXOFF_INOUT : 0));
      this.#check(sp.sp_set_config(this.#port, config));
      this.#check(sp.sp_get_config(this.#port, config));
      return {
        baud: this.#number((out) => sp.sp_get_config_baudrate(config, out)),
        dataBits: this.#number((out) => sp.sp_get_config_bits(config, out)),
        // The library calls "none" invalid unless parity errors are ignored too.
        parity: PARITIES[this.#number((out) => sp.sp_get_config_parity(config, out))] ?? "none",
        stopBits: this.#number((out) => sp.sp_get_config_stopbits(config, out)),
      };
    } finally {
      sp.sp_free_config(config);
    }
  }

  setBreak(isOn: boolean): void {
    this.#check(isOn ? this.#sp.sp_start_break(this.#port) : this.#sp.sp_end_break(this.#port));
  }

  /** A later call passes a null port, which the library refuses. */
  close(): void {
    this.#sp.sp_close(this.#port);
    this.#sp.sp_free_port(this.#port);
    this.#port = null;
  }

  #check(result: number): void {
    if (result === SP_ERR_FAIL) throw new SystemError(this.#sp.sp_last_error_code());
    if (result < 0) throw new Error(ERRORS[result]);
  }

  #number(call: (out: Int32Array<ArrayBuffer>) => number): number {
    const out = new Int32Array(1);
    this.#check(call(out));
    return out[0];
  }

  #made(call: (out: BigUint64Array<ArrayBuffer>) => number): Deno.PointerValue {
    const out = new BigUint64Array(1);
    this.#check(call(out));
    return Deno.UnsafePointer.create(out[0]);
  }
}
