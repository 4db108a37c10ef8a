/** The licence texts of the npm packages that a bundle holds. They must travel with it. */
import type { Plugin, PluginBuild } from "esbuild";

function readIfThere(folder: string, name: RegExp): string | undefined {
  const file = [...Deno.readDirSync(folder)].find((entry) => name.test(entry.name));
  return file && Deno.readTextFileSync(`${folder}/${file.name}`);
}

/** The name, version and licence text of an installed package. */
export function licenceOf(name: string): string {
  const folder = `node_modules/${name}`;
  const { version, license, main } = JSON.parse(Deno.readTextFileSync(`${folder}/package.json`));
  // A package without the file states its licence in its read-me, or at the top of its code.
  const text = readIfThere(folder, /^licen[cs]e/i) ??
    /^(?:#+ *)?Licen[cs]e\n(?:[=-]+\n)?([^]*)/m.exec(readIfThere(folder, /^readme/i) ?? "")?.[1] ??
    /^\/\*!([^]*?)\*\//.exec(Deno.readTextFileSync(`${folder}/${main}`))?.[1].replace(/^ \* ?/gm, "");
  if (text === undefined) throw new Error(`${name} is bundled, but its licence text cannot be found`);
  const heading = `${name} ${version} (${license})`;
  return `${heading}\n${"=".repeat(heading.length)}\n\n${text.trim()}\n`;
}

const bundled = new Set<string>();

/** Remembers each package that goes into a bundle. */
export const noteBundledPackages: Plugin = {
  name: "note-bundled-packages",
  setup(build: PluginBuild): void {
    build.initialOptions.metafile = true;
    build.onEnd(({ metafile }) => {
      for (const path of Object.keys(metafile?.inputs ?? {})) {
        const name = /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1];
        if (name !== undefined) bundled.add(name);
      }
    });
  },
};

/** The licences of the packages in the bundles so far. */
export function bundledLicences(): string {
  return [...bundled].sort().map(licenceOf).join("\n\n");
}
