/**
 * Packs the offline kit: one archive with Deno, the commands, the manual and the licences, for a machine of this
 * kind that has no network, Node or Deno.
 *
 *     npm run kit -- [--with-libserialport] [-o FILE]
 */
import { cpSync, existsSync, realpathSync } from "node:fs";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { runMan } from "../cli/help/run_man.ts";
import { UserError } from "../lib/base/errors/user_error.ts";
import manifest from "../package.json" with { type: "json" };
import readMe from "../templates/kit_readme.txt" with { type: "text" };
import { licenceOf } from "./licences.ts";

const NAME = `l2h-${manifest.version}-${Deno.build.os}-${Deno.build.arch}`;
const LIBSERIALPORT = "libserialport.so.0";
/** Where Debian keeps its terms. The LGPL is written as an addition to the GPL, so both must travel. */
const LIBSERIALPORT_TERMS: Readonly<Record<string, string>> = {
  "libserialport.txt": "/usr/share/doc/libserialport0/copyright",
  "LGPL-3.txt": "/usr/share/common-licenses/LGPL-3",
  "GPL-3.txt": "/usr/share/common-licenses/GPL-3",
};

async function run(command: string, args: readonly string[]): Promise<void> {
  const { success } = await new Deno.Command(command, { args: [...args] }).spawn().status;
  if (!success) throw new UserError(`${command} failed`);
}

function copy(from: string, to: string): void {
  cpSync(realpathSync(from), to, { recursive: true });
}

function addLibserialport(kit: string): void {
  const library = `/usr/lib/${Deno.build.arch}-linux-gnu/${LIBSERIALPORT}`;
  const missing = [library, ...Object.values(LIBSERIALPORT_TERMS)].find((path) => !existsSync(path));
  if (missing !== undefined) {
    throw new UserError(`cannot carry libserialport: ${missing} is missing`, "Run: apt install libserialport0");
  }
  copy(library, `${kit}/runtime/${LIBSERIALPORT}`);
  for (const [name, path] of Object.entries(LIBSERIALPORT_TERMS)) copy(path, `${kit}/licences/${name}`);
}

async function fill(kit: string): Promise<void> {
  for (const path of [...manifest.files, "examples"]) if (existsSync(path)) copy(path, `${kit}/${path}`);
  for (const name of Object.keys(manifest.bin)) if (name !== "l2h") Deno.symlinkSync("l2h", `${kit}/bin/${name}`);
  copy(Deno.execPath(), `${kit}/runtime/deno`);
  // `man` looks here for a command in bin/.
  await runMan(["all", `${kit}/share/man/man1`]);
  copy("dist/LICENCES.txt", `${kit}/licences/bundled-packages.txt`);
  Deno.writeTextFileSync(`${kit}/licences/deno.txt`, licenceOf("deno"));
  Deno.writeTextFileSync(`${kit}/README.txt`, readMe.replaceAll("{deno}", Deno.version.deno));
}

async function main(): Promise<void> {
  const options = { "with-libserialport": { type: "boolean" }, output: { type: "string", short: "o" } } as const;
  const { values } = parseArgs({ args: Deno.args, options });
  // npm runs a script in the package's folder, and says where the user was.
  const output = values.output ? resolve(Deno.env.get("INIT_CWD") ?? ".", values.output) : `build/${NAME}.tar.gz`;
  const folder = Deno.makeTempDirSync();
  try {
    if (values["with-libserialport"]) addLibserialport(`${folder}/${NAME}`);
    await fill(`${folder}/${NAME}`);
    await run("tar", ["--owner=0", "--group=0", "-czf", output, "-C", folder, NAME]);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
  console.log(output);
}

await main().catch((error: Error) => {
  console.error(`kit: ${error.message}${error instanceof UserError && error.hint ? `\n${error.hint}` : ""}`);
  Deno.exit(2);
});
