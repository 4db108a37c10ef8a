/** Times shell commands, with the built commands on the PATH. */
import { which } from "../tests/support/needs.ts";
import { ENV } from "../tests/support/shell.ts";

/** Ends the benchmark unless the peers are installed. */
export function needPrograms(...programs: readonly string[]): void {
  const missing = programs.filter((program) => which(program) === undefined);
  if (missing.length === 0) return;
  console.error(`This benchmark needs ${missing.join(", ")}; docs/performance.md says where they come from.`);
  Deno.exit(2);
}

/** Runs a program with its output thrown away. Gives the seconds that it took, and its standard error. */
export function timed(program: string, args: readonly string[]): { seconds: number; stderr: string } {
  const start = performance.now();
  const { success, stderr } = new Deno.Command(program, { args: [...args], env: { PATH: ENV.PATH }, stdout: "null" })
    .outputSync();
  const text = new TextDecoder().decode(stderr);
  if (!success) throw new Error(`${program} ${args.join(" ")} failed: ${text}`);
  return { seconds: (performance.now() - start) / 1000, stderr: text };
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Prints a Markdown table's head. */
export function printHead(...cells: readonly string[]): void {
  printRow(...cells);
  printRow(...cells.map(() => "---"));
}

export function printRow(...cells: readonly string[]): void {
  console.log(`| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`);
}

/** A figure, marked if it is over its target. */
export function against(figure: string, value: number, most: number): string {
  return value <= most ? figure : `${figure} (over)`;
}
