import { UserError } from "../../base/errors/user_error.ts";
import type { SourcePlace } from "../../filter/symbols/program.ts";

/** Echo each address, name the functions, with inlined ones, demangled. GNU's tool and LLVM's both take these. */
const FLAGS = ["-a", "-f", "-i", "-C", "-e"];
const ECHO = /^0x[0-9a-f]+$/i;
const PLACE = /^(.*?):(\d+|\?)(?::\d+)?(?: \(.*\))?$/;
/** The first answer for a whole kernel takes some ten seconds. */
const PATIENCE_MS = 120_000;

/** An answer has two lines for each place: the function, then the file and line. */
function parsePlaces(lines: readonly string[]): SourcePlace[] {
  return lines.flatMap((name, at) => {
    if (at % 2 === 1) return [];
    const [, file, line] = PLACE.exec(lines[at + 1] ?? "") ?? [];
    const place = Number(line) > 0 && file !== "??" ? { file, line: Number(line) } : undefined;
    return name === "??" ? place ?? [] : { function: name, ...place };
  });
}

/** One running addr2line or llvm-symbolizer. Ask it one thing at a time. */
export class Addr2line {
  readonly #command: string;
  readonly #child: Deno.ChildProcess;
  readonly #input: WritableStreamDefaultWriter<Uint8Array>;
  readonly #output: ReadableStreamDefaultReader<string>;
  readonly #complaint: Promise<string>;
  #unread = "";

  /** Throws the system's error if there is no such program. */
  constructor([program, ...args]: readonly string[], path: string) {
    this.#command = program;
    this.#child = new Deno.Command(program, {
      args: [...args, ...FLAGS, path],
      stdin: "piped",
      stdout: "piped",
      stderr: "piped",
      // It must not fetch debug data from a server.
      env: { DEBUGINFOD_URLS: "" },
      // Ctrl-C leaves it running for the lines that are still to be drained.
      detached: true,
    }).spawn();
    this.#input = this.#child.stdin.getWriter();
    this.#output = this.#child.stdout.pipeThrough(new TextDecoderStream()).getReader();
    this.#complaint = new Response(this.#child.stderr).text();
  }

  async placesOf(address: bigint): Promise<SourcePlace[]> {
    const timer = setTimeout(() => this.stop(), PATIENCE_MS);
    try {
      // Nothing marks the end of an answer, but the echo of a second question does.
      await this.#input.write(new TextEncoder().encode(`0x${address.toString(16)}\n0x0\n`)).catch(() => {});
      await this.#linesToEcho();
      return parsePlaces(await this.#linesToEcho());
    } finally {
      clearTimeout(timer);
    }
  }

  stop(): void {
    try {
      this.#child.kill("SIGKILL");
    } catch {
      // It has ended.
    }
  }

  async #linesToEcho(): Promise<string[]> {
    const lines: string[] = [];
    for (let line; !ECHO.test(line = await this.#line());) if (line !== "") lines.push(line);
    return lines;
  }

  async #line(): Promise<string> {
    let end: number;
    while ((end = this.#unread.indexOf("\n")) < 0) {
      const { value } = await this.#output.read();
      if (value === undefined) {
        const [cause] = (await this.#complaint).trim().split("\n");
        const hint = "Name the toolchain's own with --addr2line, such as arm-none-eabi-addr2line.";
        throw new UserError(`${this.#command} gave no answer${cause && `: ${cause}`}`, hint);
      }
      this.#unread += value;
    }
    const line = this.#unread.slice(0, end).trimEnd();
    this.#unread = this.#unread.slice(end + 1);
    return line;
  }
}
