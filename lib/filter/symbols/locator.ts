import { hasSize, instructionAt, isBuild, isModule, moduleName, type Program } from "./program.ts";
import type { BuildMark, Mention } from "./trace_reader.ts";

/** An instruction in one of the programs. */
export interface Location {
  readonly program: Program;
  readonly address: bigint;
}

/** Told why a frame is missing or in doubt. Of several doubts with one `topic`, the first says enough. */
export type Doubt = (topic: string, message: string, hint?: string) => void;

const RIGHT_BUILD = "Give --elf the file of the build that ran.";

function paths(programs: readonly Program[]): string {
  return programs.map(({ path }) => path).join(" or ");
}

/** Finds the instructions that the traces of one boot name. Where it cannot be sure it finds none, and says why. */
export class Locator {
  readonly #doubt: Doubt;
  /** Those that the log has not shown to be of another build. */
  #programs: readonly Program[];
  /** Those in which a function had another size. Only a frame that gives its size can still be trusted. */
  readonly #changed = new Set<Program>();
  /** Those in which a bare address was taken as it stood. */
  readonly #unmoved = new Set<Program>();
  #offset = 0n;

  constructor(programs: readonly Program[], doubt: Doubt) {
    this.#programs = programs;
    this.#doubt = doubt;
  }

  /** Line `n` names the build that runs. */
  noteBuild(mark: BuildMark, n: number): void {
    const verdicts = new Map(this.#programs.map((program) => [program, isBuild(program, mark)]));
    const others = this.#programs.filter((program) => verdicts.get(program) === false);
    this.#programs = this.#programs.filter((program) => !others.includes(program));
    if (others.length === 0 || [...verdicts.values()].includes(true)) return;
    const effect = others.some((program) => this.#unmoved.has(program))
      ? "the frames above that line are wrong"
      : "it gives no frames in that boot";
    const message = `line ${n} names another build than ${paths(others)}, so ${effect}`;
    this.#doubt(`build ${paths(others)} ${effect}`, message, RIGHT_BUILD);
  }

  /** Line `n` says that the code runs `offset` away from where it was linked. */
  noteMove(offset: bigint, n: number): void {
    const [program] = this.#unmoved;
    if (program !== undefined && offset !== this.#offset) {
      const hex = `0x${offset.toString(16)}`;
      const message = `line ${n} says that the code was moved, so the frames of bare addresses above it may be wrong`;
      this.#doubt("move", message, `If so, give --elf ${program.path}@${hex}.`);
    }
    this.#offset = offset;
  }

  locate(mention: Mention, n: number): Location | undefined {
    const found = mention.function === undefined ? this.#byAddress(mention) : this.#byName(mention, n);
    if (found.length <= 1) return found[0];
    const where = [...new Set(found.map(({ program }) => program))];
    const what = where.length > 1 ? `may be in ${paths(where)}` : `fits several functions of ${paths(where)}`;
    this.#doubt(`several ${paths(where)}`, `${mention.spelling} on line ${n} ${what}, so it gets no frame`);
  }

  #byAddress({ value, returns }: Mention): Location[] {
    return this.#programs.flatMap((program) => {
      if (program.elf.isRelocatable || this.#changed.has(program)) return [];
      // A log that gives its offset may still print an address as it was linked.
      for (const offset of [program.offset ?? this.#offset, 0n]) {
        const address = instructionAt(program.elf, BigInt.asUintN(64, value - offset), returns);
        if (address === undefined) continue;
        if (offset === 0n) this.#unmoved.add(program);
        return [{ program, address }];
      }
      return [];
    });
  }

  #byName({ function: name, value, size, module, returns, spelling }: Mention, n: number): Location[] {
    const homes = this.#programs.filter((one) =>
      module === undefined ? !isModule(one) : one.name === moduleName(module)
    );
    if (homes.length === 0 && module !== undefined) {
      this.#doubt(`module ${module}`, `line ${n} is in the module ${module}, which no --elf names`);
    }
    const named = homes.flatMap((program) =>
      program.elf.symbols(name!).filter(({ section }) => section.isCode).map((symbol) => ({ program, symbol }))
    );
    const fitting = named.filter(({ program, symbol }) =>
      size === undefined
        ? !this.#changed.has(program) && (value <= symbol.size || symbol.size === 0n)
        : value <= size && hasSize(program.elf, symbol, size)
    );
    // Without a size it may be no frame at all, but an offset into a file or a table.
    if (fitting.length === 0 && homes.length > 0 && (size !== undefined || named.length > 0)) {
      for (const { program } of named) this.#changed.add(program);
      const fault = named.length === 0 ? "has no function" : "has another size for";
      const files = paths(named.length === 0 ? homes : [named[0].program]);
      const message = `${files} ${fault} ${spelling} on line ${n}, so it is not the build that ran`;
      this.#doubt(`match ${files}`, message, `Its other frames may be wrong too. ${RIGHT_BUILD}`);
    }
    return fitting.flatMap(({ program, symbol }) => {
      const address = instructionAt(program.elf, symbol.address + value, returns && value > 0n);
      return address === undefined ? [] : [{ program, address }];
    });
  }
}
