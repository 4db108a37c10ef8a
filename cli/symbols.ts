import { UserError } from "../lib/base/errors/user_error.ts";
import { defineCommand, underHeading } from "./runtime/command.ts";
import { classifyOptions, FILTER_DRAIN_MS, INPUT_FLAGS, openInputs, readClassified } from "./runtime/input.ts";
import { openOutput, OUTPUT_FLAGS } from "./runtime/output.ts";
import { openSymbols, SYMBOL_FLAGS } from "./symbol_flags.ts";

export const command = defineCommand({
  name: "l2h-symbols",
  summary: "turn the addresses in a trace into source lines",
  usage: ["--elf FILE [FLAG…] [FILE…]"],
  examples: [
    ["l2h-symbols --elf vmlinux --elf fan.ko oops.log", "show the source lines of an oops in a module"],
    ["l2h-ts /dev/ttyUSB0 | l2h-symbols --elf build/app.elf", "watch a board, and see where it crashes"],
    ["l2h-symbols --elf zephyr.elf --addr2line arm-zephyr-eabi-addr2line fault.log", "use the toolchain's own tool"],
  ],
  about: [
    "It knows the traces of Linux, U-Boot, TF-A, ESP-IDF and Zephyr, and the registers of Arm and RISC-V. It writes " +
    "records with the key frames into a pipe or file, and painted text on a terminal.",
  ],
  flags: { ...SYMBOL_FLAGS, ...underHeading("Output", OUTPUT_FLAGS), ...underHeading("Input", INPUT_FLAGS) },
  async run({ flags, operands }): Promise<void> {
    if (flags.elf.length === 0) throw new UserError("no --elf", "Name the ELF file of the program that ran.");
    const output = await openOutput(flags);
    const options = { ...await classifyOptions(flags), skip: output.skip, partials: output.isPainted };
    const addFrames = await openSymbols(flags, options);
    await output.write(addFrames(await readClassified(openInputs(operands, FILTER_DRAIN_MS), flags, options)));
  },
});
