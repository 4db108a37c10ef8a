import type { Frame } from "../../record/record.ts";
import { type ElfFile, type ElfSymbol, Machine } from "./elf_file.ts";
import { CALL_BYTES, endsInCall } from "./ends_in_call.ts";
import type { BuildMark } from "./trace_reader.ts";

/** A function, and the place in it. */
export type SourcePlace = Omit<Frame, "address">;

/** One ELF file that the user named. */
export interface Program {
  readonly path: string;
  /** What a trace calls it, if it is a module. */
  readonly name: string;
  readonly elf: ElfFile;
  /** How far from its linked addresses it ran, if the user said so. */
  readonly offset: bigint | undefined;
  sha256(): string;
  /** The places of an address: more than one, innermost first, where calls were inlined. */
  placesOf(address: bigint): Promise<readonly SourcePlace[]>;
}

const MOST_TEXT_BYTES = 1 << 16;

function textOf(bytes: Uint8Array): string {
  return new TextDecoder().decode(bytes);
}

/** A module's name as the kernel spells it. */
export function moduleName(name: string): string {
  return name.replace(/.*\//, "").replace(/\..*/, "").replaceAll("-", "_");
}

/** Whether it is a module of Linux, and so holds no frame of the kernel itself. */
export function isModule({ path, elf }: Program): boolean {
  return elf.isRelocatable && (/\.ko\b[^/]*$/.test(path) || elf.section(".modinfo") !== undefined);
}

/** The name that a file gives itself as a module, or else that of the file. */
export function nameOf(path: string, elf: ElfFile): string {
  const info = elf.section(".modinfo");
  const own = info && /(?:^|\0)name=([^\0]+)/.exec(textOf(elf.bytes(info, info.address, MOST_TEXT_BYTES)))?.[1];
  return moduleName(own ?? path);
}

/** Whether it is the build that a line names; undefined if that line says nothing about it. */
export function isBuild(program: Program, mark: BuildMark): boolean | undefined {
  const { elf } = program;
  if ("sha256" in mark) return program.sha256().startsWith(mark.sha256);
  const symbol = elf.symbols(mark.symbol).at(0);
  const [text] = symbol ? textOf(elf.bytes(symbol.section, symbol.address, MOST_TEXT_BYTES)).split("\0") : [];
  // Another program may use the same symbol for something else.
  return text?.startsWith(mark.text.split(" ")[0]) ? text.includes(mark.text) : undefined;
}

/** Whether a function may have this size in a trace. Linux counts up to the next symbol, which may be a label within it. */
export function hasSize(elf: ElfFile, symbol: ElfSymbol, size: bigint): boolean {
  if (size === symbol.size) return true;
  const room = elf.room(symbol);
  return room === undefined ? size > symbol.size : size === room;
}

/** The address to look up: for one that a call returns to, a byte of that call. Undefined if it is not in the code. */
export function instructionAt(elf: ElfFile, given: bigint, returns: boolean): bigint | undefined {
  const address = elf.machine === Machine.Arm ? given & ~1n : given;
  const before = returns ? elf.codeAt(address - 1n) : undefined;
  if (before !== undefined) {
    const length = Math.min(CALL_BYTES, Number(address - before.address));
    const code = elf.bytes(before, address - BigInt(length), length);
    if (code.length === 0 || endsInCall(elf.machine, code) !== false) return address - 1n;
  }
  return elf.codeAt(address) && address;
}
