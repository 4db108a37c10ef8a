/** What must hold of the commands, however they were installed. */
import assert from "node:assert/strict";
import manifest from "../../package.json" with { type: "json" };
import { ROOT, sh, tempDir } from "./shell.ts";

/** Runs a bash script that must succeed, and gives its output. */
export async function succeed(script: string, cwd: string): Promise<string> {
  const { code, stdout, stderr } = await sh(`set -eo pipefail; ${script}`, { cwd });
  assert.equal(code, 0, `${script}\n${stdout}${stderr}`);
  return stdout;
}

/** Runs every command, the main pipeline and the manual, in an environment that has nothing but `bin` on its PATH. */
export async function checkCommands(bin: string): Promise<void> {
  const cwd = tempDir();
  Deno.copyFileSync(`${ROOT}/examples/boot.log`, `${cwd}/boot.log`);
  const bare = (script: string): Promise<string> => succeed(`env -i PATH='${bin}' /bin/sh -ec '${script}'`, cwd);

  const names = Object.keys(manifest.bin);
  const versions = await bare(names.map((name) => `${name} --version`).join("; "));
  assert.equal(versions, names.map((name) => `${name} ${manifest.version}\n`).join(""));

  await bare("l2h-ts < boot.log | l2h-classify | l2h-tohtml > piped.html; l2h boot.log > whole.html");
  for (const page of ["piped.html", "whole.html"]) {
    assert.equal(await bare(`l2h-grep -c "" ${page}`), "393\n");
    assert.match(await bare(`l2h-grep -m1 --stage kernel ${page} | l2h-totext`), /Starting kernel/);
  }
  assert.match(await bare("l2h-tocsv --rules aruba-cx boot.log"), /^Date,Time,Timezone,/);
  assert.match(await bare("l2h help filters templates"), /^Templates\n/);
}
