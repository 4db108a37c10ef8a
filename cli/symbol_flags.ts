/** `--elf`, which every command that shows lines takes. */
import { UserError } from "../lib/base/errors/user_error.ts";
import type { ClassifyOptions } from "../lib/classify/classifier.ts";
import type { Batches } from "../lib/record/record.ts";
import { type FlagValues, underHeading } from "./runtime/command.ts";
import { noteInput } from "./runtime/files_read.ts";
import { onExit } from "./runtime/interrupt.ts";
import { warn } from "./runtime/stdio.ts";

export const SYMBOL_FLAGS = underHeading("Source lines", {
  elf: { value: "FILE", repeat: true, help: "look up the addresses of traces in this program, kernel or module" },
  addr2line: { value: "COMMAND", help: "the tool that reads it; llvm-symbolizer or addr2line by default" },
});

/**
 * The step that gives classified records their `frames`; without `--elf` it changes nothing.
 * Call it before a capture or an output is opened, so that a mistake costs no boot.
 */
export async function openSymbols(
  { elf, addr2line }: FlagValues<typeof SYMBOL_FLAGS>,
  { rules }: ClassifyOptions,
): Promise<(batches: Batches) => Batches> {
  if (elf.length === 0) {
    if (addr2line !== undefined) throw new UserError("--addr2line has no file to read", "Name one with --elf.");
    return (batches) => batches;
  }
  const [{ openPrograms }, { addFrames }] = await Promise.all([
    import("../lib/edge/symbols/open_programs.ts"),
    import("../lib/filter/symbols/add_frames.ts"),
  ]);
  const programs = await openPrograms(elf, { command: addr2line, warn, onExit });
  for (const { path } of programs) noteInput(path);
  return (batches) => addFrames(batches, { programs, rules: rules?.symbols, warn });
}
