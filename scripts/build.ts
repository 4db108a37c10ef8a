/**
 * Bundles the commands and the library into `dist/`, because Deno runs no TypeScript from under `node_modules`,
 * and links every command into `build/bin/` for use from a checkout.
 */
import * as esbuild from "esbuild";
import manifest from "../package.json" with { type: "json" };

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

const shared: esbuild.BuildOptions = {
  bundle: true,
  target: "es2022",
  logLevel: "warning",
  mainFields: ["module", "main"],
  plugins: [textImports],
};

async function bundleCommands(): Promise<void> {
  await Deno.remove("dist", { recursive: true }).catch(() => {});
  await esbuild.build({
    ...shared,
    entryPoints: { main: "cli/main.ts" },
    outdir: "dist",
    format: "esm",
    platform: "neutral",
    external: ["node:*"],
    // A command loads only the chunks that it uses.
    splitting: true,
    minifyWhitespace: true,
  });
}

async function linkCommands(): Promise<void> {
  await Deno.remove("build/bin", { recursive: true }).catch(() => {});
  await Deno.mkdir("build/bin", { recursive: true });
  for (const [name, target] of Object.entries(manifest.bin)) await Deno.symlink(`../../${target}`, `build/bin/${name}`);
}

await linkCommands();
await bundleCommands();
await esbuild.stop();
