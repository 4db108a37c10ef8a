/** Compiles each file in kernels/ to WebAssembly, with the files of lib/ that it imports. */
import { createHash } from "node:crypto";
import { existsSync, globSync } from "node:fs";
import { basename, dirname, relative, resolve } from "node:path";
import { toBase64 } from "../lib/base/bytes/base64.ts";
import manifest from "../package.json" with { type: "json" };

const STAND_INS = resolve("kernels/stand_ins");
/** The names of functions are kept, for profiles. Nothing is checked, freed or reported at run time. */
const FLAGS =
  "-O3 --debug --enable simd --runtime stub --noAssert --uncheckedBehavior always --use abort= --exportStart _start";

/**
 * Adds a file and all that it imports to `sources`, as AssemblyScript wants them. There an import names no ending and
 * no `type`, and leads to a stand-in if one has its name.
 */
function gather(file: string, sources: Map<string, string>): Map<string, string> {
  if (sources.has(file)) return sources;
  sources.set(file, "");
  const prelude = `import { DataView, Int32Array, Math, number, Uint8Array, Uint16Array } from "prelude.ts";`;
  const source = (file.startsWith(resolve("lib")) ? prelude : "") + Deno.readTextFileSync(file);
  const translated = source.replace(/\b((?:import|export) (?:type )?\{[^}]*\} from )"(.*?)"/g, (_, names, path) => {
    const other = [`${STAND_INS}/${basename(path)}`, resolve(dirname(file), path)].find(existsSync) ?? path;
    gather(other, sources);
    return `${names.replaceAll("type ", "")}"./${relative(dirname(file), other).replace(/\.ts$/, "")}"`;
  });
  return sources.set(file, translated);
}

async function compile(entry: string, sources: ReadonlyMap<string, string>): Promise<Uint8Array> {
  const { main } = await import("assemblyscript/asc");
  let binary = new Uint8Array();
  const { error, stderr } = await main([entry, "--outFile", "kernel.wasm", ...FLAGS.split(" ")], {
    readFile: (path: string): string | null => sources.get(resolve(path)) ?? null,
    writeFile(_path: string, contents: Uint8Array | string): void {
      binary = new Uint8Array(contents as Uint8Array);
    },
    listFiles: (): string[] => [],
  });
  if (error) throw new Error(`${entry} does not compile:\n${stderr}`);
  return binary;
}

/** Every task builds first, and a kernel takes seconds, so one whose sources have not changed is left as it is. */
export async function buildKernels(): Promise<void> {
  for (const entry of globSync("kernels/*.ts")) {
    const sources = gather(resolve(entry), new Map());
    const inputs = [manifest.devDependencies.assemblyscript, FLAGS, ...sources.values()].join("\n");
    const [stem, digest] = [
      `build/kernel-${basename(entry, ".ts")}`,
      createHash("sha256").update(inputs).digest("hex"),
    ];
    const isBuilt = existsSync(`${stem}.txt`) && existsSync(`${stem}.sum`);
    if (isBuilt && Deno.readTextFileSync(`${stem}.sum`) === digest) continue;
    await Deno.writeTextFile(`${stem}.txt`, toBase64(await compile(entry, sources)));
    await Deno.writeTextFile(`${stem}.sum`, digest);
  }
}
