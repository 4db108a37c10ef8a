import type { parseArgs } from "node:util";

export type Options = Record<string, { type: "string" | "boolean"; short?: string }>;
type Tokens = ReturnType<typeof parseArgs<{ options: Options; strict: false; tokens: true }>>["tokens"];

/**
 * Cuts a command line into flags and operands, and checks nothing, since the errors of `parseArgs` suggest nothing.
 * That comes from a package, as loading `node:util` takes as long as starting Deno, and only if there is a flag.
 */
export async function tokensOf(args: readonly string[], options: Options): Promise<Tokens> {
  if (!args.some((arg) => arg.startsWith("-"))) {
    return args.map((value, index) => ({ kind: "positional", index, value }));
  }
  const cut = (await import("@pkgjs/parseargs")).default.parseArgs as unknown as typeof parseArgs;
  return cut({ args: [...args], options, strict: false, tokens: true }).tokens;
}
