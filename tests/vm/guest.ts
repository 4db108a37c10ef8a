/** A Linux guest in QEMU, with FTDI adapters that can be plugged in and pulled. It needs neither KVM nor a network. */
import { Live, tempDir, waitFor } from "../support/shell.ts";
import { buildImage } from "./image.ts";

/** Emulation is slow, and slower on a loaded machine. */
const PATIENCE_MS = 180_000;

/** The far end of a socket that QEMU connects to. */
class Wire {
  /** All that the guest has sent. */
  received = "";
  readonly path = `${tempDir()}/socket`;
  readonly #listener = Deno.listen({ transport: "unix", path: this.path });
  readonly #connection = this.#listener.accept();

  constructor() {
    this.#connection.then(async ({ readable }) => {
      this.#listener.close();
      for await (const text of readable.pipeThrough(new TextDecoderStream())) this.received += text;
    }).catch(() => {});
  }

  async write(text: string) {
    const bytes = new TextEncoder().encode(text);
    for (let at = 0; at < bytes.length;) at += await (await this.#connection).write(bytes.subarray(at));
  }
}

export class Guest {
  /** The boards behind the two adapters, by the adapter's serial number. */
  readonly boards = { ALPHA: new Wire(), BETA: new Wire() };
  readonly #monitor = new Wire();
  readonly #qemu: Live;
  #commands = 0;

  private constructor({ kernel, initramfs }: { kernel: string; initramfs: string }) {
    const wires = Object.entries({ ...this.boards, monitor: this.#monitor });
    this.#qemu = new Live(
      `exec qemu-system-x86_64 -cpu max -m 1024 -nic none -display none -no-reboot -serial stdio \
        -kernel ${kernel} -initrd ${initramfs} -append 'console=ttyS0 loglevel=1 panic=-1 mitigations=off' \
        ${wires.map(([id, { path }]) => `-chardev socket,id=${id},path=${path}`).join(" ")} \
        -mon monitor -device qemu-xhci -trace 'usb_serial_set_*'`,
    );
  }

  static async boot() {
    const guest = new Guest(await buildImage());
    await guest.until("the boot", () => guest.#qemu.stdout.includes("guest is up"));
    return guest;
  }

  /** What the emulated chips were told to do. */
  get chipLog() {
    return this.#qemu.stderr;
  }

  until(what: string, condition: () => unknown) {
    const tail = () => `${what}, after:\n${this.#qemu.stdout.slice(-3000)}\n${this.chipLog.slice(-500)}`;
    return waitFor(tail, condition, PATIENCE_MS);
  }

  /** Runs one line of shell to its end. `output` holds both streams. */
  async run(line: string) {
    const mark = `<end ${++this.#commands}:`;
    const from = this.#qemu.stdout.length;
    await this.#qemu.write(`{ ${line}; } </dev/null 2>&1; echo "${mark}$?>"\n`);
    const result = () => new RegExp(`^([^]*)${mark}(\\d+)>\n`).exec(this.#qemu.stdout.slice(from));
    await this.until(line, result);
    return { output: result()![1], code: Number(result()![2]) };
  }

  /** Starts a command in the background. */
  async start(command: string) {
    const file = `/tmp/job${this.#commands}`;
    const pid = Number((await this.run(`${command} >${file} 2>&1 & echo $!`)).output);
    const output = async () => (await this.run(`cat ${file}`)).output;
    return {
      pid,
      sees: (text: string, times = 1) =>
        this.run(`until [ $(grep -cF '${text}' ${file}) -ge ${times} ] || ! kill -0 ${pid}; do sleep 0.2; done`),
      ended: async () => ({ code: (await this.run(`wait ${pid}`)).code, output: await output() }),
    };
  }

  /** Plugs an adapter in, and waits until the guest calls it `device`. */
  async plug(serial: keyof Guest["boards"], device: string) {
    await this.#monitor.write(`device_add usb-serial,id=${serial},chardev=${serial},serial=${serial}\n`);
    await this.run(`until [ -c ${device} ]; do sleep 0.1; done`);
  }

  async pull(serial: keyof Guest["boards"], device: string) {
    await this.#monitor.write(`device_del ${serial}\n`);
    await this.run(`while [ -c ${device} ]; do sleep 0.1; done`);
  }

  [Symbol.asyncDispose]() {
    return this.#qemu[Symbol.asyncDispose]();
  }
}
