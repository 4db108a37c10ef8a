import { systemError, UserError } from "../../base/errors/user_error.ts";
import { ElfFile, type ReadAt } from "../../filter/symbols/elf_file.ts";
import { nameOf, type Program, type SourcePlace } from "../../filter/symbols/program.ts";
import { parseHex } from "../../filter/symbols/trace_reader.ts";
import { Addr2line } from "./addr2line.ts";

export interface ProgramOptions {
  /** The tool, perhaps with arguments. */
  readonly command?: string;
  readonly warn: (message: string, hint?: string) => void;
  /** Takes what must be done before the process ends. */
  readonly onExit: (cleanUp: () => void) => void;
}

/** LLVM's reads the files of every machine. */
const TOOLS = ["llvm-symbolizer", "addr2line"];
const LINE_TABLES = [".debug_line", ".zdebug_line"];
const HASHED_AT_ONCE = 1 << 20;

function isFile(path: string): boolean {
  try {
    return Deno.statSync(path).isFile;
  } catch {
    return false;
  }
}

function startTool(path: string, command: string | undefined): Addr2line {
  for (const tool of command === undefined ? TOOLS : [command]) {
    try {
      return new Addr2line(isFile(tool) && command ? [tool] : tool.trim().split(/\s+/), path);
    } catch (error) {
      if (!(error instanceof Deno.errors.NotFound)) throw systemError(`cannot run ${tool}`, error);
    }
  }
  throw command === undefined
    ? new UserError(`--elf needs ${TOOLS.join(" or ")}`, "Install llvm or binutils, or name one with --addr2line.")
    : new UserError(`cannot find ${command}`, "Put the toolchain on the PATH, or give --addr2line its full path.");
}

/** An ELF file on disk. Its tool starts at the first question, since a kernel may come with a thousand modules. */
class ProgramFile implements Program {
  readonly name: string;
  readonly elf: ElfFile;
  readonly #size: number;
  readonly #options: ProgramOptions;
  #tool: Addr2line | undefined;
  #hasFailed = false;
  #sha256: string | undefined;

  constructor(readonly path: string, readonly offset: bigint | undefined, options: ProgramOptions) {
    this.#options = options;
    this.#size = this.#withFile((file) => file.statSync().size);
    this.elf = new ElfFile(path, this.#read, this.#size);
    this.name = nameOf(path, this.elf);
    if (LINE_TABLES.some((name) => this.elf.section(name))) return;
    const hint = "Build it with -g, and name the file as it was before it was stripped.";
    if (!this.elf.hasSymbols) throw new UserError(`${path} is stripped, so it names no function`, hint);
    options.warn(`${path} has no debug data, so its frames have no source lines`, hint);
  }

  sha256(): string {
    if (this.#sha256 !== undefined) return this.#sha256;
    const hash = process.getBuiltinModule("node:crypto").createHash("sha256");
    for (let at = 0; at < this.#size; at += HASHED_AT_ONCE) {
      hash.update(this.#read(at, Math.min(HASHED_AT_ONCE, this.#size - at)));
    }
    return this.#sha256 = hash.digest("hex");
  }

  /** A tool that fails in the middle of a capture must not cost the log. */
  async placesOf(address: bigint): Promise<readonly SourcePlace[]> {
    try {
      return this.#hasFailed ? [] : await this.ask(address);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      this.#hasFailed = true;
      this.#options.warn(`${this.path} gives no more frames: ${error.message}`, error.hint);
      return [];
    }
  }

  ask(address: bigint): Promise<SourcePlace[]> {
    if (this.#tool === undefined) {
      const tool = this.#tool = startTool(
        this.elf.isRelocatable ? this.#placedCopy() : this.path,
        this.#options.command,
      );
      this.#options.onExit(() => tool.stop());
    }
    return this.#tool.placesOf(address);
  }

  /** In the file as it is, a tool could not tell an address in `.text` from the same one in `.init.text`. */
  #placedCopy(): string {
    try {
      const copy = Deno.makeTempFileSync({ prefix: "l2h-" });
      this.#options.onExit(() => Deno.removeSync(copy));
      const bytes = Deno.readFileSync(this.path);
      for (const [offset, field] of this.elf.placements) bytes.set(field, offset);
      Deno.writeFileSync(copy, bytes);
      return copy;
    } catch (error) {
      throw systemError(`cannot make a temporary copy of ${this.path}`, error);
    }
  }

  readonly #read: ReadAt = (offset, length) =>
    this.#withFile((file) => {
      const cutShort = (): UserError =>
        new UserError(`${this.path} is damaged or cut short`, "Copy or build it again.");
      if (offset + length > this.#size) throw cutShort();
      const bytes = new Uint8Array(length);
      file.seekSync(offset, Deno.SeekMode.Start);
      for (let at = 0, count; at < length; at += count) {
        if (!(count = file.readSync(bytes.subarray(at)))) throw cutShort();
      }
      return bytes;
    });

  #withFile<Result>(use: (file: Deno.FsFile) => Result): Result {
    try {
      using file = Deno.openSync(this.path);
      if (!file.statSync().isFile) throw new UserError(`${this.path} is no regular file`, "Name the ELF file itself.");
      return use(file);
    } catch (error) {
      throw systemError(`cannot read ${this.path}`, error);
    }
  }
}

/** Opens each `FILE` or `FILE@OFFSET`, and proves that the tool runs. */
export async function openPrograms(names: readonly string[], options: ProgramOptions): Promise<Program[]> {
  const programs = [...new Set(names)].map((name) => {
    const [, path = name, offset] = !isFile(name) && /^(.+)@(0x[0-9a-f]{1,16})$/i.exec(name) || [];
    return new ProgramFile(path, parseHex(offset), options);
  });
  await programs[0].ask(0n);
  return programs;
}
