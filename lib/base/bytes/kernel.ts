import { fromBase64 } from "./base64.ts";

/** What every kernel exports. */
interface Common {
  readonly memory: WebAssembly.Memory;
  allocate(size: number): number;
  _start(): void;
}

/** A longer text would outgrow a kernel's addresses. Only a batch that a program made can be so long. */
export const MOST_KERNEL_CHARACTERS = 1 << 25;

const PAGE_BYTES = 1 << 16;
/** Line ends around a text, so that a kernel may look a little past either end. */
const MARGIN = 64;
const LF = 0x0a;

const encoder = new TextEncoder();
const modules = new Map<string, WebAssembly.Module>();

/** A byte loop from kernels/, running as WebAssembly with a memory of its own. */
export class Kernel<Exports> {
  #bytes = new Uint8Array(0);
  #integers = new Int32Array(0);

  private constructor(readonly exports: Exports & Common) {}

  /**
   * `base64` is the text that the build made of it, and `calls` gives the functions that it declares. The result
   * is undefined where it cannot run: in a page, or on a processor without vector instructions.
   */
  static load<Exports>(
    base64: string,
    calls: (memory: () => ArrayBufferLike) => WebAssembly.ModuleImports = () => ({}),
  ): Kernel<Exports> | undefined {
    if (base64 === "") return undefined;
    let exports: Exports & Common;
    try {
      if (!modules.has(base64)) modules.set(base64, new WebAssembly.Module(fromBase64(base64) as BufferSource));
      const [module, own] = [modules.get(base64)!, calls(() => exports.memory.buffer)];
      const imports = Object.fromEntries(WebAssembly.Module.imports(module).map(({ module }) => [module, own]));
      exports = new WebAssembly.Instance(module, imports).exports as unknown as Exports & Common;
    } catch {
      return undefined;
    }
    exports._start();
    return new Kernel(exports);
  }

  /** Copies a table in for good, and gives its address. */
  keep(table: ArrayBufferView): number {
    const address = this.exports.allocate(table.byteLength);
    this.bytes.set(new Uint8Array(table.buffer, table.byteOffset, table.byteLength), address);
    return address;
  }

  /** The address from which memory is the caller's, as long as nothing more is kept. */
  free(): number {
    return this.exports.allocate(0);
  }

  /** All of its memory. A view lasts until that grows. */
  get bytes(): Uint8Array {
    return this.#bytes.length > 0 ? this.#bytes : this.#bytes = new Uint8Array(this.exports.memory.buffer);
  }

  get integers(): Int32Array {
    return this.#integers.length > 0 ? this.#integers : this.#integers = new Int32Array(this.exports.memory.buffer);
  }

  /** Writes a text as UTF-8 a little after `from`. Gives where it lies, and from where memory is free again. */
  putText(from: number, text: string): { readonly start: number; readonly end: number; readonly after: number } {
    const start = from + MARGIN;
    this.reserve(start + 3 * text.length + MARGIN);
    const end = start + encoder.encodeInto(text, this.bytes.subarray(start)).written;
    this.bytes.fill(LF, from, start).fill(LF, end, end + MARGIN);
    return { start, end, after: aligned(end + MARGIN) };
  }

  /** Makes the memory reach `end`. Pages that are never written cost nothing. */
  reserve(end: number): void {
    if (end > this.bytes.length) this.exports.memory.grow(Math.ceil((end - this.bytes.length) / PAGE_BYTES));
  }
}

/** The first address from `address` on at which any value may lie. */
export function aligned(address: number): number {
  return address + 15 & ~15;
}
