import assert from "node:assert/strict";
import { lines, Live, sh, tempDir, waitFor } from "../support/shell.ts";

const FOLLOW = "exec l2h-classify --ansi --color never --follow";

Deno.test("follow: it survives a file that is not there yet, rotation, truncation and removal", async () => {
  const cwd = tempDir();
  await using live = new Live(`${FOLLOW} logs/app.log`, { cwd });
  const steps = [
    ["mkdir logs; echo born > logs/app.log", "born\n"],
    ["printf 'grown\\nopen' >> logs/app.log", "grown\nopen"],
    ["cd logs; mv app.log app.log.1; : > app.log; echo ' late' >> app.log.1", " late\n"],
    ["echo rotated and long >> logs/app.log", "rotated and long\n"],
    ["echo cut > logs/app.log", "cut\n"],
    ["echo cut, and longer than it was > logs/app.log", "cut, and longer than it was\n"],
    ["rm -r logs; mkdir logs; echo again > logs/app.log", "again\n"],
  ];
  await waitFor("the wait to begin", () => live.stderr.includes("waiting for logs/app.log"));
  for (const [script, output] of steps) {
    await sh(script, { cwd });
    await live.sees(output);
  }
  live.signal("SIGINT");
  assert.equal(await live.done, 130);
  assert.equal(live.stdout, steps.map(([, output]) => output).join(""));
});

Deno.test("follow: several files are followed at once, each as a source", async () => {
  const cwd = tempDir();
  await sh("echo a1 > a; mkdir d; echo b1 > d/b; ln -s d/b b", { cwd });
  await using live = new Live("exec l2h-classify -f a b", { cwd });
  await live.sees(/a1[^]*b1|b1[^]*a1/);
  await sh("echo b2 >> d/b", { cwd });
  await live.sees("b2");
  await sh("echo a2 >> a", { cwd });
  await live.sees(/a2.*\n/);
  assert.deepEqual(lines(live.stdout).slice(2).map(({ src, n, text }) => [src, n, text]), [["b", 2, "b2"], [
    "a",
    2,
    "a2",
  ]]);
});

Deno.test("follow: a folder is refused, and a pipe ends as usual", async () => {
  assert.match((await sh(`${FOLLOW} .`)).stderr, /it is a folder/);
  assert.equal((await sh(`${FOLLOW} <(echo one)`)).stdout, "one\n");
});
