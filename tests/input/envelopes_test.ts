import assert from "node:assert/strict";
import { lines, sh } from "../support/shell.ts";

async function read(...rows: (string | object)[]) {
  const input = rows.map((row) => `${typeof row === "string" ? row : JSON.stringify(row)}\n`).join("");
  assert.equal((await sh("l2h-classify | l2h-classify | l2h-totext --raw", { input })).stdout, input);
  return lines((await sh("l2h-classify", { input })).stdout);
}

const entry = (second: number, MESSAGE: unknown, more = {}) => ({
  __REALTIME_TIMESTAMP: `177237594${second}000000`,
  _BOOT_ID: "a",
  MESSAGE,
  ...more,
});

Deno.test("journalctl's JSON gives its message, time, priority, sender and boot", async () => {
  const log = await read(
    entry(0, "fan failed", { PRIORITY: "4", _HOSTNAME: "box", SYSLOG_IDENTIFIER: "fand", _PID: "3" }),
    `data: ${JSON.stringify(entry(1, [0x1b, 0x5b, 0x31, 0x6d, 0x68, 0x69]))}`,
    `\x1e${JSON.stringify(entry(2, "one\ntwo", { PRIORITY: "3" }))}`,
    entry(5, "again", { _BOOT_ID: "b" }),
  );
  assert.deepEqual(log.map(({ n, text, t, level, block, boot }) => [n, text, t, level, block, boot]), [
    [1, "fan failed", 0, "warn", undefined, undefined],
    [2, "hi", 1, undefined, undefined, undefined],
    [3, "one", 2, "error", 3, undefined],
    [4, "two", 2, "error", 3, undefined],
    [5, "again", 5, undefined, undefined, 2],
  ]);
  assert.deepEqual(log[0].fields, { host: "box", process: "fand", pid: "3" });
  assert.equal(log[0].time, "2026-03-01T14:39:00.000000+00:00");
});

Deno.test("Docker's and CRI's pieces of a long line are joined, within one stream", async () => {
  const docker = (log: string, stream: string) => ({ log, stream, time: "2026-03-01T14:39:08.123456789Z" });
  const log = await read(
    docker("one ", "stdout"),
    docker("line\r\n", "stdout"),
    "2026-03-01T14:39:09.1Z stdout P cut ",
    "2026-03-01T14:39:09.2Z stdout F line",
    "2026-03-01T14:39:10.1Z stdout P alone",
    "2026-03-01T14:39:10.2Z stderr F it failed",
    "2026-03-01T14:39:11.2Z stderr P last",
  );
  assert.deepEqual(log.map((line) => line.text), ["one line", "cut line", "alone", "it failed", "last"]);
  assert.deepEqual([log[0].time, log[3].level, log[3].fields], ["2026-03-01T14:39:08.123456+00:00", "error", {
    stream: "stderr",
  }]);
});

Deno.test("in a LAVA log only the target's lines make the boot", async () => {
  const lava = (second: number, lvl: string, msg: string) =>
    `- {"dt": "2026-03-01T14:39:0${second}.000000", "lvl": "${lvl}", "msg": ${msg}}`;
  const log = await read(
    lava(0, "debug", '"Starting kernel ..."'),
    lava(1, "target", '"\\e[1mStarting kernel ...\\e[0m"'),
    lava(3, "results", '{"case": "boot", "result": "fail"}'),
  );
  assert.deepEqual(log.map(({ text, t, stage, level, tag }) => [text, t, stage, level, tag]), [
    ["Starting kernel ...", 0, undefined, "debug", "lava"],
    ["Starting kernel ...", 1, "kernel", undefined, undefined],
    ['{"case":"boot","result":"fail"}', 3, "kernel", "error", "lava"],
  ]);
});

Deno.test("somebody's JSON, and an envelope that was cut off, stay text", async () => {
  const rows = ['{"log":"a","stream":"my own stream"}', '{"__REALTIME_TIMESTAMP":"1772375940000000","MESS'];
  assert.deepEqual((await read(...rows)).map((line) => line.text), rows);
});

Deno.test("an unwrapped message keeps its own colours", async () => {
  const input = JSON.stringify({
    log: "a \x1b[38;5;201mpink\x1b[0m word\n",
    stream: "stdout",
    time: "2026-03-01T14:39:08Z",
  });
  assert.match((await sh("l2h-classify --ansi", { input })).stdout, /38;5;201mpink/);
});

const booted = (uptime: number, MESSAGE: unknown, more = {}) => ({
  __REALTIME_TIMESTAMP: `${1772375940e6 + uptime * 1e6}`,
  __MONOTONIC_TIMESTAMP: `${uptime * 1e6}`,
  _BOOT_ID: "a",
  MESSAGE,
  ...more,
});

Deno.test("a journal is timed by the kernel's own stamps and the uptime, whatever the wall clock does", async () => {
  const log = await read(
    booted(5, "Linux version 6.6.1", { _SOURCE_MONOTONIC_TIMESTAMP: "0" }),
    booted(5, "Run /init as init process", { _SOURCE_MONOTONIC_TIMESTAMP: "4000000" }),
    booted(6, "up"),
    booted(7, "after a step", { __REALTIME_TIMESTAMP: "1772375990000000" }),
    booted(1, "next boot", { __REALTIME_TIMESTAMP: "1772376000000000", _BOOT_ID: "b" }),
  );
  assert.deepEqual(log.map(({ t }) => t), [0, 4, 6, 7, 17]);
  assert.equal(log[1].time, "2026-03-01T14:39:04.000000+00:00");
});

Deno.test("a journal that is printed newest first has no elapsed time", async () => {
  const log = await read(...Array.from({ length: 30 }, (_, at) => booted(90 - at, "tick")));
  assert.equal(log.at(-1).t, undefined);
});

Deno.test("a journal's line belongs to the unit that it is about, and a long one keeps its priority", async () => {
  const log = await read(
    booted(1, "Failed to start sshd", { UNIT: "ssh.service", _SYSTEMD_UNIT: "init.scope" }),
    booted(2, null, { PRIORITY: ["2", "2"], _SYSTEMD_UNIT: "app.service" }),
  );
  assert.deepEqual([log[0].fields.unit, log[1].fields.unit, log[1].level], ["ssh.service", "app.service", "fatal"]);
  assert.match(log[1].text, /journalctl --all/);
});

Deno.test("LAVA's YAML tags are read, and what only looks like one in a message stays", async () => {
  const lava = (msg: string) => `- {"dt": "2026-03-01T14:39:00.000000", "lvl": "results", "msg": ${msg}}`;
  const log = await read(
    lava('{"starttc": ! "10", "ok": !!bool "true", "at": !!python/tuple [!!float "1.5", ! "null"], "id": ! "007"}'),
    lava('!!binary "aGk=\\n"'),
    lava('"say ! \\"10\\" &x *y"'),
  );
  assert.deepEqual(log.map(({ text }) => text), [
    '{"starttc":10,"ok":true,"at":[1.5,null],"id":"007"}',
    "hi",
    'say ! "10" &x *y',
  ]);
});
