/** For lib/output/tokens/finders/finder.ts. AssemblyScript makes an object literal only of a class. */
import { Scanner } from "../../lib/output/tokens/scanner.ts";
import { Uint8Array } from "./prelude.ts";

export type Cutter = Scanner;

export class Finder {
  group!: string;
  first!: string;
  next: string = "";
  all: i32 = 0;
  lengths: i32[] | null = null;
  words: string[] | null = null;
  find!: (scanner: Scanner, bytes: Uint8Array, start: i32, end: i32) => i32;
}

export class Words {
  value!: i32;
  words!: string;
}

/** Only the word machine reads these, and that is outside. */
export const DIGITS = "";
export const HEX_DIGITS = "";
export const CAPITALS = "";
export const LETTERS = "";
