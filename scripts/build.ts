/**
 * Bundles the commands and the library into `dist/`, because Deno runs no TypeScript from under `node_modules`,
 * and links every command into `build/bin/` for use from a checkout.
 */
import * as esbuild from "esbuild";
import { globSync } from "node:fs";
import { toBase64 } from "../lib/base/bytes/base64.ts";
import manifest from "../package.json" with { type: "json" };
import { buildKernels } from "./build_kernels.ts";
import { prepareRules } from "./prepare_rules.ts";
import { bundledLicences, licenceOf, noteBundledPackages } from "./licences.ts";

/** Gives `import text from "./file" with { type: "text" }` the meaning that it has in Deno. */
const textImports: esbuild.Plugin = {
  name: "text-imports",
  setup(build: esbuild.PluginBuild): void {
    build.onLoad(
      { filter: /./ },
      async (file) =>
        file.with.type === "text" ? { contents: await Deno.readTextFile(file.path), loader: "text" } : null,
    );
  },
};

/** seek-bzip makes its buffers in a way that prints a deprecation warning. */
const quietBuffers: esbuild.Plugin = {
  name: "quiet-buffers",
  setup(build: esbuild.PluginBuild): void {
    build.onLoad({ filter: /seek-bzip\/.*\.js$/ }, async ({ path }) => ({
      contents: (await Deno.readTextFile(path)).replaceAll("new Buffer(", "Buffer.alloc("),
    }));
  },
};

/** A page's policy forbids WebAssembly, so its script gets no kernels, and uses their plain forms. */
const noKernels: esbuild.Plugin = {
  name: "no-kernels",
  setup(build: esbuild.PluginBuild): void {
    build.onLoad({ filter: /\/kernel-\w+\.txt$/ }, () => ({ contents: "", loader: "text" }));
  },
};

const shared: esbuild.BuildOptions = {
  bundle: true,
  target: "es2022",
  logLevel: "warning",
  mainFields: ["module", "main"],
  // xz-decompress asks for this only where the platform has no streams of its own.
  alias: { "stream/web": "./scripts/no_module.ts" },
  plugins: [textImports, quietBuffers, noteBundledPackages],
};

/** The page's script and style, which the commands then import as text. */
async function bundlePage(): Promise<void> {
  // A page is one file, so its script holds that of its thread as text.
  const thread = { entryPoints: ["templates/script/log/search_thread.ts"], outfile: "build/search-thread.txt" };
  await esbuild.build({ ...shared, ...thread, minify: true });
  const entryPoints = { page: "templates/script/start.ts", "page-style": "templates/style/page.css" };
  // The analysis shares a file with what loads `node:vm`, and that part is left out as unused.
  const options = { outdir: "build", minify: true, external: ["node:vm"], plugins: [noKernels, ...shared.plugins!] };
  const built = await esbuild.build({ ...shared, ...options, entryPoints, write: false });
  const [script, style] = [".js", ".css"].map((ending) =>
    built.outputFiles.find((file) => file.path.endsWith(ending))!.text.trimEnd()
  );
  // Each page is a copy of the packages that its script holds. It names no address, as it never uses one.
  const licences = bundledLicences().replace(/\bhttps?:\/\//g, "").replaceAll("\r", "");
  // An HTML parser would take this for the start of a comment. esbuild itself takes care of the closing tag.
  const safe = `${script}\n/*\n${licences}*/`.replaceAll("<!--", "\\x3c!--");
  const digest = toBase64(new Uint8Array(await crypto.subtle.digest("SHA-256", new TextEncoder().encode(safe))));
  await Deno.writeTextFile("build/page-script.txt", safe);
  await Deno.writeTextFile("build/page-script-digest.txt", digest);
  await Deno.writeTextFile("build/page-style.txt", style);
}

async function bundleCommands(): Promise<void> {
  await Deno.remove("dist", { recursive: true }).catch(() => {});
  const built = await esbuild.build({
    ...shared,
    entryPoints: ["cli/main.ts", ...globSync("cli/**/*_thread.ts")],
    entryNames: "[name]",
    outdir: "dist",
    write: false,
    format: "esm",
    platform: "neutral",
    external: ["node:*"],
    // A command loads only the chunks that it uses.
    splitting: true,
    minifyWhitespace: true,
    // This puts constants in place. The bundler turns every `const` into a `var`, which V8 loads anew each time.
    minifySyntax: true,
  });
  await Deno.mkdir("dist");
  for (const { path, text } of built.outputFiles) {
    // Before it starts, Deno reads every module that it can see an import of, the lazy ones too.
    await Deno.writeTextFile(path, text.replace(/\bimport\(("\.\/[\w-]+\.js")\)/g, "import(String($1))"));
  }
}

/** One file, apart from the commands' chunks, which Node runs as well as Deno. */
async function bundleLibrary(): Promise<void> {
  const target = { outfile: "dist/mod.js", format: "esm", platform: "neutral" } as const;
  await esbuild.build({ ...shared, ...target, entryPoints: ["lib/mod.ts"], external: ["node:*"] });
}

/** pnpm runs a command's file by its own path, so the launcher can tell its name only if each has a copy. */
async function copyLaunchers(): Promise<void> {
  for (const path of Object.values(manifest.bin)) {
    if (path !== manifest.bin.l2h) await Deno.copyFile(manifest.bin.l2h, path);
  }
}

async function linkCommands(): Promise<void> {
  await Deno.remove("build/bin", { recursive: true }).catch(() => {});
  await Deno.mkdir("build/bin", { recursive: true });
  for (const [name, target] of Object.entries(manifest.bin)) await Deno.symlink(`../../${target}`, `build/bin/${name}`);
}

await linkCommands();
await buildKernels();
await prepareRules();
await bundlePage();
await bundleCommands();
await copyLaunchers();
await bundleLibrary();
// The kernels hold parts of AssemblyScript's standard library.
await Deno.writeTextFile("dist/LICENCES.txt", `${bundledLicences()}\n\n${licenceOf("assemblyscript")}`);
await esbuild.stop();
