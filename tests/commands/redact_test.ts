import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { cases, latin1 } from "../support/cases.ts";
import { Terminal } from "../support/pty.ts";
import { lines, Live, records, sh, tempDir } from "../support/shell.ts";

const ndjson = (...rows: object[]) => rows.map((row) => JSON.stringify({ l2h: 1, ...row }) + "\n").join("");

async function redacted(input: string | Uint8Array, flags = "") {
  const { code, stdout, stderr } = await sh(`l2h-redact ${flags}`, { input });
  assert.equal(code, 0, stderr);
  return stdout;
}

function folderWith(files: Record<string, string | Uint8Array>) {
  const cwd = tempDir();
  for (const [name, data] of Object.entries(files)) {
    Deno.writeFileSync(`${cwd}/${name}`, typeof data === "string" ? new TextEncoder().encode(data) : data);
  }
  return cwd;
}

Deno.test("each case loses its values and keeps the rest, as text and as records", async () => {
  for (const { why, in: input, gone, kept } of cases("secrets")) {
    const [text, captured] = await Promise.all([redacted(input), sh("l2h-ts | l2h-classify | l2h-redact", { input })]);
    const shown = lines(captured.stdout).map((line) => line.text).join("\n");
    for (const value of gone) assert.ok(!(text + captured.stdout).includes(value), `${why}: ${value}`);
    for (const value of kept) assert.ok(text.includes(value) && shown.includes(value), `${why}: ${value}`);
  }
});

Deno.test("a log with nothing to replace passes byte for byte", async () => {
  const input = latin1("\x1b[32mgreen\x1b[0m\r\ncaf\xe9\r\r\n10%\r100%\n\0{}\nlogin: \x1b[6n");
  const { bytes, stderr } = await sh("l2h-redact", { input });
  assert.deepEqual(bytes, input);
  assert.equal(stderr, "l2h-redact: found nothing to replace\n");
});

Deno.test("one MAC address has one stand-in in every spelling, and the counts are told", async () => {
  const spellings = ["3c:71:bf:0a:90:1d", "3C-71-BF-0A-90-1D", "3c71.bf0a.901d", "3C71BF0A901D", "3c 71 bf 0a 90 1d"];
  const input = [
    ...spellings,
    "3c71bf-0a901d",
    "fe80::3e71:bfff:fe0a:901d",
    "mac 3c:71:bf:a:90:1d",
    "3c:71:bf:0a:90:1e",
  ];
  const { stdout, stderr } = await sh("l2h-redact", { input: `${input.join("\n")}\npsk=kelp-77\n` });
  assert.equal(stdout, "<mac-1>\n".repeat(6) + "fe80::<mac-1>\nmac <mac-1>\n<mac-2>\npsk=<secret-1>\n");
  assert.match(stderr, /^l2h-redact: replaced 3 values: 1 secret, 2 mac\n.* only from its label onwards\n$/);
});

Deno.test("a known secret goes wherever it comes again: in a file on earlier lines too", async () => {
  const log = 'trying tin&"roof 9\npsk=\'tin&"roof 9\'\n{"arg":"tin&\\"roof 9"} /x?a=tin%26%22roof+9\n';
  const later = "psk='<secret-1>'\n" + '{"arg":"<secret-1>"} /x?a=<secret-1>\n';
  const cwd = folderWith({ "a.log": log, "a.gz": gzipSync(log) });
  for (const input of ["a.log", "< a.log", "a.gz"]) {
    assert.equal((await sh(`l2h-redact ${input}`, { cwd })).stdout, "trying <secret-1>\n" + later);
  }
  assert.ok((await redacted(log)).endsWith(later));
});

Deno.test("a password that is an everyday word or a small number goes only beside its label, and that is told", async () => {
  const input = "PASSWD=root\nVFS: Mounted root\npsk=panic\nKernel panic\nAT+CPIN=1234\n[1234.5] pid 1234\n";
  const { stdout, stderr } = await sh("l2h-redact", { input });
  assert.equal(
    stdout,
    input.replace("=root", "=<secret-1>").replace("=panic", "=<secret-2>").replace("=1234", "=<secret-3>"),
  );
  assert.match(stderr, /a secret on line 1 is so short or common/);
  assert.equal(await redacted("psk=481516\n[ 2.481516] got 481516\n"), "psk=<secret-1>\n[ 2.481516] got <secret-1>\n");
});

Deno.test("colours and line ends stay, and nothing stays of overwritten or corrected text", async () => {
  for (
    const [input, output] of [
      ["\x1b[32mpsk=\x1b[1mhay\x1b[0mstack7 ok\r\n", "\x1b[32mpsk=\x1b[1m<secret-1>\x1b[0m ok\r\n"],
      ["token=77aa01bc55de9f30\r\x1b[Kdone\n", "token=<secret-1>\r\x1b[Kdone\n"],
      ["token=77aa01bc55de9f30\rprogress 50%\n", "progress 50%<secret-1>\n"],
      ["psk=haystaxk\b \b\b \bck7\n", "psk=<secret-1>\n"],
      ["\x1b]0;vi /home/builder7/a\x07$ \n", "\x1b]0;vi /home/<user-1>/a\x07$ \n"],
      ["psk=haystack7\nretry with hayst", "psk=<secret-1>\nretry with <secret-1>"],
    ]
  ) assert.equal(await redacted(input), output);
  const { bytes } = await sh("l2h-redact", { input: latin1("\xff ssid=caf\xe9-9\n") });
  assert.deepEqual(bytes, latin1("\xff ssid=<ssid-1>\n"));
});

Deno.test("an envelope stays an envelope, unless it spells the value in a way that cannot be edited", async () => {
  const docker = (log: string) => JSON.stringify({ log, stream: "stdout", time: "2026-03-01T14:39:11Z" }) + "\n";
  assert.equal(await redacted(docker('psk="hay\x1b[1mstack7"\n')), docker('psk="<secret-1>\x1b[1m"\n'));
  assert.equal(await redacted(docker("a\npsk=haystack7\n")), docker("a\npsk=<secret-1>\n"));
  assert.equal(await redacted(docker("Password: \n")), docker("Password: \n"));
  assert.doesNotMatch(await redacted(docker("psk=hayst") + docker("ack7\n")), /hayst|ack7/);
  const journal = { __REALTIME_TIMESTAMP: "1772375951000000", MESSAGE: [...latin1("psk=haystack7")] };
  assert.equal(await redacted(JSON.stringify(journal) + "\n"), "psk=<secret-1>\n");
  const withField = JSON.stringify({ ...journal, MESSAGE: "joined", WIFI_PSK: "haystack7" });
  assert.equal(await redacted(withField), withField.replace("haystack7", "<secret-1>"));
});

Deno.test("a private key is one secret, also where two sources take turns", async () => {
  const [begin, end] = ["BEGIN", "END"].map((word) => `-----${word} PRI${"VATE"} KEY-----`);
  const texts = [begin, "k1Zr8TfL0aWc7uYbHs2Qm3v9", "Qm3v9Qz7LmN2xVb8Rt5Yc1Kd", "Wp0a", end];
  const input = ndjson(...texts.flatMap((text) => [{ text, src: "a" }, { text: "idle", src: "b" }]));
  const expected = [begin, "<secret-1>", "<secret-1>", "<secret-1>", end].flatMap((text) => [text, "idle"]);
  assert.deepEqual(lines(await redacted(input)).map((line) => line.text), expected);
});

Deno.test("every key of a record is redacted, and text among records stays text", async () => {
  const input = ndjson({ kind: "meta", data: { page: { title: "for ann@example.com" } } }, {
    n: 1,
    text: "pwd=root for kelp-77",
    src: "/home/builder7/a.log",
    fields: { second: "root" },
    data: { wifi: { password: "kelp-77", pin: 4821, tries: 3 }, "3c:71:bf:4a:90:1d": ["up"] },
    notes: [{ id: "a", text: "I typed\nkelp-77" }],
    mine: "kelp-77",
  }) + "plain kelp-77\n";
  const output = (await redacted(input)).split("\n");
  assert.equal(JSON.parse(output[0]).data.page.title, "for <email-1>");
  assert.deepEqual(JSON.parse(output[1]), {
    l2h: 1,
    n: 1,
    text: "pwd=<secret-1> for <secret-2>",
    src: "/home/<user-1>/a.log",
    fields: { second: "<secret-1>" },
    data: { wifi: { password: "<secret-2>", pin: "<secret-3>", tries: 3 }, "<mac-1>": ["up"] },
    notes: [{ id: "a", text: "I typed\n<secret-2>" }],
    mine: "<secret-2>",
  });
  assert.equal(output[2], "plain <secret-2>");
});

Deno.test("a prefix still ends where the line proper begins", async () => {
  const input = ndjson({ text: "203.0.113.77 | psk=kelp-77", prefix: "203.0.113.77 | ".length });
  const [{ text, prefix }] = records(await redacted(input));
  assert.equal(text.slice(prefix), "psk=<secret-1>");
});

Deno.test("a partial shows a prompt at once, and never half a value", async () => {
  const partials = ["login: ", "psk=hay", "see 3c:71:bf:4a", "get ftp://ann:Wr3n", 'join "tin ro', "try slow brown "];
  const input = ndjson(
    { n: 1, text: 'psk="slow brown river"' },
    ...partials.map((text) => ({ n: 2, kind: "partial", text })),
    { n: 2, text: "psk=haystack7" },
    { n: 3, kind: "partial", text: "psk=cutoff9" },
  );
  assert.deepEqual(records(await redacted(input)).slice(1).map(({ kind, text }) => [kind ?? "line", text]), [
    ...["login: ", "see ", "get ", "join ", "try "].map((text) => ["partial", text]),
    ["line", "psk=<secret-2>"],
    ["line", "psk=<secret-3>"],
  ]);
});

Deno.test("it writes each line before the next comes, and a prompt on a terminal", async () => {
  await using live = new Live("l2h-redact");
  await live.write("psk=kelp-77\n");
  await live.sees("psk=<secret-1>\n");
  await using terminal = new Terminal("(printf 'board login: '; read -r; echo kelp; read -r) | l2h-redact");
  await terminal.sees("board login: ");
  await terminal.write("\n");
  await terminal.sees("\r\x1b[Kboard login: kelp");
});

Deno.test("--only, --keep and --also choose what goes", async () => {
  const input = "root@pump7:~# psk=kelp-77 3c:71:bf:4a:90:1d 192.168.7.2 ACME\n";
  const kinds = async (flags: string) => (await redacted(input, flags)).match(/(?<=<)[a-z-]+(?=-1>)/g);
  assert.deepEqual(await kinds("--only secrets"), ["secret"]);
  assert.deepEqual(await kinds("--only identity --also acme"), ["mac", "text"]);
  assert.deepEqual(await kinds("--only all --keep mac,secret"), ["host", "private-ip"]);
  assert.deepEqual(await kinds("--only default,host"), ["host", "secret", "mac"]);
  for (
    const [flags, message] of [
      ["--keep emial", /no kind "emial"\nDid you mean email\?/],
      ["--keep all", /no kind is left/],
      ["--also ''", /--also needs some text/],
    ] as const
  ) {
    const { code, stdout, stderr } = await sh(`l2h-redact ${flags}`, { input });
    assert.deepEqual([code, stdout], [2, ""]);
    assert.match(stderr, message);
  }
});

Deno.test("a rule file adds kinds and exceptions, and a rule that replaces nothing is refused", async () => {
  const redact = { kinds: { ip: { unless: "^9\\.9\\.9\\.9$" } }, rules: [{ match: "order (?<order>\\d{6})" }] };
  const cwd = folderWith({
    "mine.jsonc": JSON.stringify({ redact }),
    "idle.jsonc": '{ "redact": { "rules": { "match": "order" } } }',
    "slow.jsonc": '{ "redact": { "rules": { "match": "(?i)(?=a)(?<secret>(a+)+)$" } } }',
  });
  const input = "order 481516, dns 9.9.9.9, dns 8.8.4.4\n";
  assert.equal(
    (await sh("l2h-redact --rules mine.jsonc", { cwd, input })).stdout,
    "order <order-1>, dns 9.9.9.9, dns <ip-1>\n",
  );
  assert.match(
    (await sh("l2h-redact --rules idle.jsonc", { cwd, input })).stderr,
    /idle.jsonc:1:24: "match" does not say/,
  );
  const slow = await sh("l2h-redact --rules slow.jsonc", { cwd, input: "a".repeat(60) + "!\n" });
  assert.deepEqual([slow.code, slow.stdout], [2, ""]);
});

Deno.test("--list names each line and value, and its exit code says whether there is any", async () => {
  const cwd = folderWith({ "a.log": "try kelp-77\nok\npsk=kelp-77", "b.log": "fine\n" });
  const list = await sh("l2h-redact --list a.log", { cwd });
  assert.deepEqual([list.code, list.stdout], [1, "1: <secret-1> kelp-77\n3: <secret-1> kelp-77\n"]);
  assert.match((await sh("l2h-redact --list b.log a.log", { cwd })).stdout, /^a.log:1: /);
  assert.equal((await sh("l2h-redact -q a.log | l2h-redact --list", { cwd })).code, 0);
  assert.equal((await sh("l2h-redact a.log b.log", { cwd })).stdout, "try <secret-1>\nok\npsk=<secret-1>\nfine\n");
  assert.equal((await sh("l2h-redact a.log -o a.log", { cwd })).code, 2);
});

Deno.test("a second redaction gives no stand-in to a second value", async () => {
  assert.equal(await redacted("psk=<secret-1>\npsk=kelp-77\n"), "psk=<secret-1>\npsk=<secret-2>\n");
});

Deno.test("stages, levels, times and outcomes are the same after as before", async () => {
  const planted = "sed -e '3s/$/ ethaddr=3c:71:bf:4a:90:1d psk=kernel/' -e '$s/$/ psk=login/' examples/boot.log";
  const verdicts = (filter: string) =>
    sh(`${planted} | ${filter} | l2h-classify`).then(({ stdout }) =>
      records(stdout).map(({ stage, boot, level, t, block }) => [stage, boot, level, t, block])
    );
  assert.deepEqual(await verdicts("l2h-redact --only all"), await verdicts("cat"));
});

Deno.test("a page without --redact warns of a secret in one line, and of nothing else", async () => {
  for (const command of ["l2h", "l2h-tohtml"]) {
    const { code, stdout, stderr } = await sh(`${command} examples/wifi.log`);
    assert.deepEqual([code, stderr], [0, `${command}: line 8 seems to hold a secret; --redact replaces it\n`]);
    assert.match(stdout, /plum7tiger/);
    assert.equal((await sh(command, { input: "Password: \nethaddr=3c:71:bf:4a:90:1d\n" })).stderr, "");
  }
});
