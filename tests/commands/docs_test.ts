/** Runs the `sh` fences of the manual. Those that need hardware or a terminal are marked `console`. */
import assert from "node:assert/strict";
import { testNeeding } from "../support/needs.ts";
import { ROOT, sh, tempDir } from "../support/shell.ts";

const pages = [...Deno.readDirSync(`${ROOT}/docs`)].map(({ name }) => `docs/${name}`).filter((name) =>
  name.endsWith(".md")
);

for (const page of ["README.md", ...pages.sort()]) {
  const fences = [...Deno.readTextFileSync(`${ROOT}/${page}`).matchAll(/^```sh\n(.*?)^```/gms)].map((fence) =>
    fence[1]
  );
  if (fences.length === 0) continue;
  const needs = fences.some((fence) => /\bjq\b/.test(fence)) ? ["jq"] : [];
  testNeeding(needs, `the commands of ${page} run`, async () => {
    const cwd = tempDir();
    await sh(`cp -r '${ROOT}/examples' .`, { cwd });
    for (const fence of fences) {
      const { code, stdout, stderr } = await sh(`set -euo pipefail\n${fence}`, { cwd });
      assert.equal(code, 0, `${fence}\n${stderr}`);
      assert.ok(stdout !== "" || /> |-o |cmp|man all|^!/.test(fence), `nothing came of:\n${fence}`);
    }
  });
}
