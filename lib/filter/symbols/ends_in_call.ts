import { Machine } from "./elf_file.ts";

/** The longest call instruction. */
export const CALL_BYTES = 7;

/** The length of x86's `FF /2`, which its second and third byte decide; 0 for another instruction. */
function indirectCallLength([opcode, modrm, sib]: Uint8Array): number {
  if (opcode !== 0xff || (modrm & 0x38) !== 0x10) return 0;
  const [mode, hasSib] = [modrm >> 6, modrm < 0xc0 && (modrm & 7) === 4];
  const isAbsolute = mode === 0 && ((hasSib ? sib : modrm) & 7) === 5;
  return 2 + Number(hasSib) + (mode === 1 ? 1 : mode === 2 || isAbsolute ? 4 : 0);
}

/**
 * Whether code ends in a call; undefined for a machine whose calls are not known here. A trace also holds addresses
 * that nothing returns to, such as an interrupted instruction, or the start of a thread, and those must not be moved.
 */
export function endsInCall(machine: number, code: Uint8Array): boolean | undefined {
  const byte = (back: number): number => code.at(-back) ?? 0;
  const [half, halfBefore] = [byte(2) | byte(1) << 8, byte(4) | byte(3) << 8];
  const word = half << 16 | halfBefore;
  const is = (value: number, mask: number, bits: number): boolean => (value & mask) >>> 0 === bits;
  switch (machine) {
    case Machine.X86:
    case Machine.X86_64:
      // To an offset, or through a register or memory
      return byte(5) === 0xe8 || [2, 3, 4, 6, 7].some((back) => indirectCallLength(code.subarray(-back)) === back);
    case Machine.Arm64:
      // BL, and BLR with or without a key
      return is(word, 0xfc000000, 0x94000000) || is(word, 0xfefff000, 0xd63f0000);
    case Machine.Arm:
      // BL and BLX, in Thumb and then in Arm
      return is(word, 0xc000f800, 0xc000f000) || is(half, 0xff87, 0x4780) ||
        is(word, 0x0f000000, 0x0b000000) || is(word, 0xfe000000, 0xfa000000) || is(word, 0x0ffffff0, 0x012fff30);
    case Machine.RiscV:
      // JAL and JALR to ra, C.JALR and C.JAL
      return is(word, 0xff7, 0x0e7) || is(half, 0xf07f, 0x9002) || is(half, 0xe003, 0x2001);
  }
}
