/** The little of ELF that it takes to check an address: sections and symbols. The debug data is left to addr2line. */
import { UserError } from "../../base/errors/user_error.ts";

/** Gives `length` bytes of a file, or throws if it has not that many. */
export type ReadAt = (offset: number, length: number) => Uint8Array;

/** The values of `e_machine` that need care. */
export const enum Machine {
  X86 = 3,
  Arm = 40,
  X86_64 = 62,
  Arm64 = 183,
  RiscV = 243,
}

export interface Section {
  readonly name: string;
  readonly type: number;
  readonly isCode: boolean;
  readonly address: bigint;
  readonly offset: number;
  readonly size: number;
  readonly link: number;
}

export interface ElfSymbol {
  readonly address: bigint;
  readonly size: bigint;
  readonly section: Section;
}

const MAGIC = "\x7fELF";
const [RELOCATABLE, SYMBOL_TABLE, NO_BITS, EXECUTABLE, FUNCTION] = [1, 2, 8, 4n, 2];
/** Where the code of a file that was never linked is placed, and the boundary on which each section then begins. */
const PLACING = 0x1000n;
/** Mapping symbols and the assembler's local labels, which are no functions. */
const LABEL = /^(?:\$[adtx]|\.L|$)/;

const decoder = new TextDecoder();

function textAt(bytes: Uint8Array, start: number): string {
  const end = bytes.indexOf(0, start);
  return decoder.decode(bytes.subarray(start, end < 0 ? undefined : end));
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export class ElfFile {
  readonly machine: number;
  /** It was never linked, like a kernel module. Its sections all begin at 0, so each is given a place of its own. */
  readonly isRelocatable: boolean;
  /** The bytes to write into a copy of the file, by their offset, for other tools to see those places too. */
  readonly placements = new Map<number, Uint8Array>();
  readonly #read: ReadAt;
  readonly #is64: boolean;
  readonly #isLittle: boolean;
  readonly #sections: Section[] = [];
  #symbols: Map<string, ElfSymbol[]> | undefined;

  constructor(name: string, read: ReadAt, size: number) {
    if (size < 64 || decoder.decode(read(0, 4)) !== MAGIC) {
      throw new UserError(`${name} is no ELF file`, "Name what the linker made, such as vmlinux, u-boot or app.elf.");
    }
    const header = viewOf(read(0, 64));
    this.#read = read;
    this.#is64 = header.getUint8(4) === 2;
    this.#isLittle = header.getUint8(5) === 1;
    this.isRelocatable = header.getUint16(16, this.#isLittle) === RELOCATABLE;
    this.machine = header.getUint16(18, this.#isLittle);
    this.#readSections(header);
  }

  section(name: string): Section | undefined {
    return this.#sections.find((section) => section.name === name);
  }

  get hasSymbols(): boolean {
    return this.#sections.some(({ type }) => type === SYMBOL_TABLE);
  }

  /** The section of code that holds an address. */
  codeAt(address: bigint): Section | undefined {
    return this.#sections.find((one) => one.isCode && address >= one.address && address - one.address < one.size);
  }

  /** Up to `length` bytes of a section, from an address on. A file of debug data alone has none. */
  bytes({ type, address: start, offset, size }: Section, address: bigint, length: number): Uint8Array {
    const at = Number(address - start);
    return type === NO_BITS || at < 0 || at > size
      ? new Uint8Array()
      : this.#read(offset + at, Math.min(length, size - at));
  }

  /** All symbols of one name. The table is read at the first call. */
  symbols(name: string): readonly ElfSymbol[] {
    return (this.#symbols ??= this.#readSymbols()).get(name) ?? [];
  }

  /** The distance from a symbol to the next one; undefined if it is the last of its section. */
  room({ address, section }: ElfSymbol): bigint | undefined {
    let next: bigint | undefined;
    for (const alike of (this.#symbols ??= this.#readSymbols()).values()) {
      for (const other of alike) {
        if (other.section !== section || other.address <= address) continue;
        if (next === undefined || other.address < next) next = other.address;
      }
    }
    return next === undefined ? undefined : next - address;
  }

  #word(view: DataView, at: number): bigint {
    return this.#is64 ? view.getBigUint64(at, this.#isLittle) : BigInt(view.getUint32(at, this.#isLittle));
  }

  #readSections(header: DataView): void {
    const [word, little] = [this.#is64 ? 8 : 4, this.#isLittle];
    const [table, entrySize] = [Number(this.#word(header, 24 + 2 * word)), 16 + 6 * word];
    const [count, namesAt] = [36, 38].map((at) => header.getUint16(at + 3 * word, little));
    const entries = Array.from({ length: count }, (_, at) => viewOf(this.#read(table + at * entrySize, entrySize)));
    if (namesAt >= count) return;
    const extent = (entry: DataView): number[] => [2, 3].map((at) => Number(this.#word(entry, 8 + at * word)));
    const names = this.#read(...extent(entries[namesAt]) as [number, number]);
    let free = PLACING;
    for (const [at, entry] of entries.entries()) {
      const [offset, size] = extent(entry);
      const isCode = (this.#word(entry, 8) & EXECUTABLE) !== 0n;
      let address = this.#word(entry, 8 + word);
      if (this.isRelocatable && isCode) {
        address = free;
        free += (BigInt(size) / PLACING + 1n) * PLACING;
        const field = Uint8Array.from({ length: word }, (_, byte) => Number(address >> BigInt(8 * byte) & 255n));
        this.placements.set(table + at * entrySize + 8 + word, little ? field : field.reverse());
      }
      const [name, type, link] = [0, 4, 8 + 4 * word].map((at) => entry.getUint32(at, little));
      this.#sections.push({ name: textAt(names, name), type, isCode, address, offset, size, link });
      // LLVM would read this index without its relocations. It does without one that has no name.
      if (this.#sections[at].name === ".debug_aranges") this.placements.set(table + at * entrySize, new Uint8Array(4));
    }
  }

  #readSymbols(): Map<string, ElfSymbol[]> {
    const symbols = new Map<string, ElfSymbol[]>();
    const table = this.#sections.find(({ type }) => type === SYMBOL_TABLE);
    const strings = table && this.#sections.at(table.link);
    if (table === undefined || strings === undefined) return symbols;
    const [view, names] = [viewOf(this.#read(table.offset, table.size)), this.#read(strings.offset, strings.size)];
    const [entrySize, valueAt, sizeAt, infoAt, sectionAt] = this.#is64 ? [24, 8, 16, 4, 6] : [16, 4, 8, 12, 14];
    for (let at = 0; at + entrySize <= table.size; at += entrySize) {
      const index = view.getUint16(at + sectionAt, this.#isLittle);
      const name = textAt(names, view.getUint32(at, this.#isLittle));
      if (index === 0 || index >= this.#sections.length || LABEL.test(name)) continue;
      const section = this.#sections[index];
      let address = this.#word(view, at + valueAt) + (this.isRelocatable ? section.address : 0n);
      // The lowest bit marks Thumb code.
      if (this.machine === Machine.Arm && (view.getUint8(at + infoAt) & 15) === FUNCTION) address &= ~1n;
      const symbol = { address, size: this.#word(view, at + sizeAt), section };
      symbols.get(name)?.push(symbol) ?? symbols.set(name, [symbol]);
    }
    return symbols;
  }
}
