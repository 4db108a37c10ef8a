/** Runs the scripts of docs/ci.md as CI does, with a board on a loopback socket. */
import assert from "node:assert/strict";
import { INIT, KERNEL, PANIC } from "../support/checked.ts";
import { ROOT, sh, tempDir } from "../support/shell.ts";

const page = Deno.readTextFileSync(`${ROOT}/docs/ci.md`);
const recipes = [...page.matchAll(/^## (.+)\n\n```yaml\n[^]*?\|\n(( +).*\n(?:\3.*\n)*)/gm)];
const PROMPT = "heron login: ";

const BOARDS = {
  "a good boot": { lines: [...INIT, PROMPT], code: 0, junit: /failures="0"/ },
  "a new error": { lines: [...INIT, "fan: probe failed with error -5", PROMPT], code: 1, junit: /type="findings"/ },
  "a panic": { lines: [...KERNEL, PANIC, ""], code: 1, junit: /type="crashed"/ },
  "a silent board": { lines: [], code: 1, junit: /type="stalled"/ },
};

Deno.test("docs/ci.md has a recipe for each service", () => {
  assert.deepEqual(recipes.map(([, service]) => service), ["GitHub Actions", "GitLab"]);
});

for (const [, service, script] of recipes) {
  for (const [board, { lines, code, junit }] of Object.entries(BOARDS)) {
    Deno.test(`the recipe for ${service} exits with ${code} on ${board}, and keeps its files`, async () => {
      const cwd = tempDir();
      await sh("l2h-check --known known.txt --accept", { cwd, input: [...INIT, PROMPT].join("\n") });
      using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
      const served = listener.accept().then(async (connection) => {
        await connection.write(new TextEncoder().encode(lines.join("\r\n")));
        return connection;
      });
      const env = {
        CONSOLE: `tcp://127.0.0.1:${listener.addr.port}`,
        LIMIT: lines.at(-1) === PROMPT ? "60s" : "2s",
        GITHUB_STEP_SUMMARY: "summary.md",
      };
      const job = await sh(`set -euo pipefail\n${script}`, { cwd, env });
      (await served).close();
      assert.equal(job.code, code, job.stdout + job.stderr);
      assert.match(Deno.readTextFileSync(`${cwd}/boot.xml`), junit);
      assert.match(Deno.readTextFileSync(`${cwd}/boot.html`), /^<!doctype html>/i);
      if (script.includes("SUMMARY")) assert.match(Deno.readTextFileSync(`${cwd}/summary.md`), /^## boot\.ndjson: /);
    });
  }
}
