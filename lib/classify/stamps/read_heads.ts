import code from "../../../build/kernel-heads.txt" with { type: "text" };
import { Kernel, MOST_KERNEL_CHARACTERS } from "../../base/bytes/kernel.ts";
import { isHostName } from "./find_stamp.ts";
import { Integer, Real } from "./head_layout.ts";
import { FIRST_WORDS, type HeadTable } from "./head_table.ts";

interface Exports {
  readHeads(at: number, count: number, integers: number, reals: number): number;
}

/** Null where kernels cannot run. */
let kernel: Kernel<Exports> | null | undefined;
let lines: readonly string[] = [];
let words: HeadTable["words"] = [];

function addWord(line: number, start: number, end: number, isHost: number): number {
  const word = lines[line].slice(start, end);
  return isHost && !isHostName(word) ? 0 : words.push(word) - 1;
}

/**
 * A table in which kernels/heads.ts has filled the rows of the plainest lines, which are most. `joined` is the texts
 * with LF between them. The next call overwrites it. Undefined where kernels cannot run.
 */
export function readHeads(texts: readonly string[], joined: string): HeadTable | undefined {
  if (kernel === undefined) kernel = Kernel.load<Exports>(code, () => ({ addWord })) ?? null;
  if (kernel === null || joined.length + Integer.Count * texts.length > MOST_KERNEL_CHARACTERS) return undefined;
  const reals = kernel.free();
  const integers = reals + 8 * Real.Count * texts.length;
  const { start, end } = kernel.putText(integers + 4 * Integer.Count * texts.length, joined);
  [lines, words] = [texts, [...FIRST_WORDS]];
  // A line end within a text, which only a program can have put there, would shift the lines.
  if (kernel.exports.readHeads(start, texts.length, integers, reals) !== end + 1) return undefined;
  return {
    integers: new Int32Array(kernel.bytes.buffer, integers, Integer.Count * texts.length),
    reals: new Float64Array(kernel.bytes.buffer, reals, Real.Count * texts.length),
    words,
  };
}
