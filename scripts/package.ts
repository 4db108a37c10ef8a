/** Adds to `dist/` what only an installed package needs: the library's type declarations, and the man pages. */
import { dirname, join } from "node:path";
import ts from "typescript";
import { runMan } from "../cli/help/run_man.ts";

/** Declares a module of lib/, and those that its declarations import. `deno transpile` cannot do this yet. */
function declare(path: string, done: Set<string> = new Set()): void {
  if (done.has(path)) return;
  done.add(path);
  const { outputText, diagnostics = [] } = ts.transpileDeclaration(Deno.readTextFileSync(`lib/${path}`), {
    fileName: path,
    compilerOptions: { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext },
    reportDiagnostics: true,
  });
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
  const declarations = outputText.replace(/(from |import\()"(\.[^"]+)\.ts"/g, (_all, lead, module) => {
    declare(join(dirname(path), `${module}.ts`), done);
    return `${lead}"${module}.js"`;
  });
  Deno.mkdirSync(dirname(`dist/types/${path}`), { recursive: true });
  Deno.writeTextFileSync(`dist/types/${path.replace(/\.ts$/, ".d.ts")}`, declarations);
}

declare("mod.ts");
await runMan(["all", "dist/man"]);
