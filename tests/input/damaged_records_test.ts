import assert from "node:assert/strict";
import { sh } from "../support/shell.ts";

const record = (n: number) => `{"l2h":1,"run":"a","n":${n},"t":${n},"text":"line ${n}","eol":"\\r\\n"}`;

async function table(...rows: string[]) {
  const { stdout, stderr } = await sh("l2h-tocsv --columns line,text | tail -n +2", { input: `${rows.join("\n")}\n` });
  return { rows: stdout.trimEnd().split("\r\n"), stderr };
}

Deno.test("a blank or stray line among records moves no number", async () => {
  const { rows, stderr } = await table(record(391), "", " \r", record(392), "stray", record(393), "more", record(394));
  assert.deepEqual(rows, ["391,line 391", "392,line 392", "393,stray", "393,line 393", "394,more", "394,line 394"]);
  assert.equal(stderr, "");
});

Deno.test("text after a capture, and between the calls of l2h-log, is numbered on", async () => {
  const call = (run: string) => `{"l2h":1,"run":"${run}","n":1,"text":"${run}"}`;
  assert.deepEqual((await table(record(40), "x", "", "y")).rows, ["40,line 40", "41,x", "42,", "43,y"]);
  assert.deepEqual((await table(call("a"), "x", call("b"), "y", call("c"))).rows, ["1,a", "2,x", "3,b", "4,y", "5,c"]);
});

Deno.test("a cut record gives its text so far and a warning, and one that is glued to it is whole", async () => {
  const { rows, stderr } = await table(record(7), record(8).slice(0, -18), record(9).slice(0, -5) + record(10));
  assert.deepEqual(rows, ["7,line 7", "8,lin", "9,line 9", "10,line 10"]);
  assert.match(stderr, /^.*the record in line 2 is cut off.*\n.*line 3 is cut off.*\n$/);
});

Deno.test("a record without its start, and records in another shape, are named in a warning", async () => {
  assert.match((await table(record(7).slice(20), record(8))).stderr, /line 1 is cut off/);
  assert.match((await table(JSON.stringify(JSON.parse(record(1)), null, 2))).stderr, /jq -c/);
  assert.match((await table(`[${record(1)}]`)).stderr, /jq -c/);
});
