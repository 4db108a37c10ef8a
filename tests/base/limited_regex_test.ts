import assert from "node:assert/strict";
import { limitRegex } from "../../lib/base/regex/limited_regex.ts";
import { lines, sh } from "../support/shell.ts";

const input = `first\n${"a".repeat(60)}!\nlast\n`;

for (
  const [command, what] of [["l2h-grep -i", "the pattern"], ["l2h-ts --until", "--until"], ["l2h-profile --to", "--to"]]
) {
  Deno.test(`${command} ends with an error on a regex that backtracks without end`, async () => {
    const { code, stdout, stderr } = await sh(`timeout -s KILL 60 ${command} '^(?=a)(a+)+$'`, { input });
    assert.equal(code, 2);
    assert.match(stderr, new RegExp(`${what} takes too long`));
    if (command.startsWith("l2h-ts")) assert.deepEqual(lines(stdout).map(({ n }) => n), [1, 2]);
  });
}

Deno.test("a runaway regex that the linear-time engine can take just gives its answer", async () => {
  const { code, stdout } = await sh("timeout -s KILL 60 l2h-grep -c '^(a+)+$'", { input });
  assert.deepEqual([code, stdout], [1, "0\n"]);
});

Deno.test("only a regex that can run away pays for the limit, and it matches as before", () => {
  for (const regex of [/error/i, /(a+)+$/, /(?<!x)(a|b)\d+/]) assert.equal(limitRegex(regex, "it"), regex);
  for (const regex of [/(a+)+b/i, /(a|b)*\1/, /(?<!x)(\w+ )+/, /(a{1,30})+b/]) {
    const limited = limitRegex(regex, "it");
    assert.notEqual(limited, regex);
    for (const text of ["aab b", "AB", "!"]) assert.deepEqual(limited.exec(text), regex.exec(text));
  }
});
