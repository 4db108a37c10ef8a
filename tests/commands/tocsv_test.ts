import assert from "node:assert/strict";
import fc from "fast-check";
import { csvCell } from "../../lib/output/text/csv_cell.ts";
import { ndjson } from "../support/ndjson.ts";
import { sh } from "../support/shell.ts";

Deno.test("tocsv writes RFC 4180 with a header", async () => {
  const input = ndjson(
    { n: 7, time: "2026-03-01T14:39:08.500000+01:00", t: 1.5, stage: "app", level: "warn", text: 'said "no", twice' },
  );
  assert.equal(
    (await sh("l2h-tocsv", { input })).stdout,
    'line,time,elapsed,stage,level,text\r\n7,2026-03-01T14:39:08.500000+01:00,1.5,app,warn,"said ""no"", twice"\r\n',
  );
});

Deno.test("an empty log gives the header alone, and an empty line keeps its row", async () => {
  assert.equal((await sh("l2h-tocsv")).stdout, "line,time,elapsed,stage,level,text\r\n");
  assert.equal((await sh("l2h-tocsv --columns text", { input: "a\n\nb\n" })).stdout, 'text\r\na\r\n""\r\nb\r\n');
});

Deno.test("--columns takes keys, fields and paths into data; --tsv and --bom hold", async () => {
  const input = ndjson({ text: "café,\tnoir", fields: { pid: "12" }, data: { fan: { rpm: 900 } } });
  const { stdout } = await sh("l2h-tocsv --tsv --bom --columns pid,data.fan.rpm --columns text", { input });
  assert.equal(stdout, '\ufeffpid\tdata.fan.rpm\ttext\n12\t900\t"café,\tnoir"\n');
});

Deno.test("a misspelt column gets a suggestion", async () => {
  assert.match((await sh("l2h-tocsv --columns lvel", { input: "x\n" })).stderr, /"lvel"\nDid you mean level\?/);
});

Deno.test("no cell runs as a formula, and numbers stay numbers", async () => {
  const risky = ["=1+1", "+A1", "-A1*2", "@SUM(A1)", " =2", "\t=3", "-1+2"];
  const safe = ["-12", "+3.5", "-1e-3", "-", "a=b"];
  const { stdout } = await sh("l2h-tocsv --columns text", { input: [...risky, ...safe].join("\n") });
  assert.deepEqual(stdout.split("\r\n").slice(1, -1), [
    ...risky.map((cell) => `'${cell.replace("\t", "\t'")}`),
    ...safe,
  ]);
});

Deno.test("any cell reads back as it was, but for the apostrophe before a formula", () => {
  const text = fc.string({ unit: fc.constantFrom(...'ab1 ,;"\r\n\t=+-@é') });
  fc.assert(
    fc.property(text, (value) => {
      const [, quoted, bare] = /^(?:"((?:[^"]|"")*)"|([^",\r\n]*))$/.exec(csvCell(value, ","))!;
      const read = (quoted?.replaceAll('""', '"') ?? bare).replace(/(?<=[;\t\r\n])'/g, "");
      return read === `'${value}` || read === value && (!/^(=|[+@-].)/s.test(read) || /^[+-]1+(,1*)?$/.test(read));
    }),
    { seed: 8, numRuns: 2000 },
  );
});

Deno.test("announced fields are the columns, and a line that does not fit is kept in the message", async () => {
  const fields = [{ name: "host", header: "Host" }, { name: "message", header: "Message" }, {
    name: "id",
    header: "ID",
  }];
  const input = ndjson(
    { n: undefined, kind: "meta", data: { fields } },
    { text: "sw1 up 4", fields: { host: "sw1", message: "up", id: "4" } },
    { text: "-- more --" },
  );
  assert.equal((await sh("l2h-tocsv", { input })).stdout, "Host,Message,ID\r\nsw1,up,4\r\n,'-- more --,\r\n");
  assert.equal((await sh("l2h-tocsv --columns ID,line", { input })).stdout, "ID,line\r\n4,2\r\n,3\r\n");
});

Deno.test("joined captures are numbered through, with time running on", async () => {
  const run = (id: string, second: number): string =>
    ndjson(
      { run: id, time: `2026-03-01T10:00:${second}.000000Z`, t: 0, text: "a" },
      { run: id, time: `2026-03-01T10:00:${second + 1}.000000Z`, t: 1, text: "b" },
    );
  const { stdout } = await sh("l2h-tocsv --tsv --columns line,elapsed", { input: run("x", 10) + run("y", 40) });
  assert.equal(stdout, "line\telapsed\n1\t0\n2\t1\n3\t30\n4\t31\n");
});

Deno.test("a long run keeps its numbers among very many short ones", async () => {
  const calls = Array.from({ length: 25_000 }, (_, at) => [
    { run: `call${at}`, n: 1, text: "mark" },
    ...at % 1000 === 0 ? [{ run: "capture", n: at / 1000 + 1, text: "line" }] : [],
  ]);
  const { stdout } = await sh("l2h-tocsv --columns line | tail -1", { input: ndjson(...calls.flat()) });
  assert.equal(stdout, "25025\r\n");
});

Deno.test("--rules aruba-cx gives the switch's columns", async () => {
  const input = "2026-03-01T14:39:11.771402+01:00 sw1 intfd[612]: Event|403|LOG_INFO|AMM|1/5|Link is up, on 1/1/3\n" +
    "Event logs from this boot\n";
  assert.deepEqual((await sh("l2h-tocsv --rules aruba-cx", { input })).stdout.split("\r\n"), [
    "Date,Time,Timezone,Hostname,Process,PID,Event Type,Event ID,Log Level,Module,Interface,Message",
    `2026-03-01,14:39:11.771402,'+01:00,sw1,intfd,612,Event,403,LOG_INFO,AMM,1/5,"Link is up, on 1/1/3"`,
    ",,,,,,,,,,,Event logs from this boot",
    "",
  ]);
});
