import assert from "node:assert/strict";
import { isOwnRequest } from "../../lib/edge/serve/own_host.ts";
import { PAGE_END } from "../../lib/record/page/markup.ts";
import { sendRequest, serve } from "../support/served.ts";
import { sh, tempDir, waitFor } from "../support/shell.ts";

const textOf = async (address: string) => await (await fetch(address)).text();
const linesIn = async (page: string) => (await sh("l2h-totext", { input: page })).stdout;

async function answerTo(address: string, line: string, headers?: Record<string, string>) {
  const text = await new Response((await sendRequest(address, line, headers)).readable).text();
  return { status: Number(text.split(" ")[1]), text };
}

/** The markup in some server-sent events. */
function markupIn(events: string) {
  return [...events.matchAll(/^data: (.*)$/gm)].map(([, json]) => JSON.parse(json).html).join("");
}

Deno.test("a late reader gets every line, and -o writes the same page, which asks for nothing", async () => {
  const cwd = tempDir();
  await using live = await serve("exec l2h-tohtml --serve -o page.html", { cwd });
  assert.match(live.address, /^http:\/\/127\.0\.0\.1:\d+\/[0-9a-f]{32}\/$/);
  await live.write("one\ntwo\n");
  await waitFor("the lines", async () => (await textOf(live.address)).endsWith("two\n"));
  const served = await textOf(live.address);
  assert.equal(await linesIn(served), "one\ntwo\n");
  const events = await fetch(`${live.address}events?from=${/data-live="(\d+)"/.exec(served)![1]}`);
  await live.write("three é\n");
  await live.closeInput();
  const whole = served + markupIn(await events.text());
  assert.equal(await live.done, 0);
  const file = Deno.readTextFileSync(`${cwd}/page.html`);
  assert.equal(file, whole.replace(/ data-live="\d+"/, "").replace("connect-src 'self'; ", ""));
  assert.equal(live.stdout, "");
});

Deno.test("the server wants its token, its own Host and Origin, and only lets the page be read", async () => {
  await using live = await serve("exec l2h --serve -- sh -c 'echo private; read typed; echo got $typed; sleep 600'");
  await waitFor("the line", async () => (await textOf(live.address)).includes("private"));
  const { pathname, port, origin } = new URL(live.address);
  const wrongToken = pathname.replace(/.\/$/, (last) => last === "0/" ? "1/" : "0/");
  const refused: [status: number, line: string, headers?: Record<string, string>][] = [
    [404, "GET /"],
    [404, "GET /events"],
    [404, `GET ${wrongToken}`],
    [404, `GET ${wrongToken}events`],
    [404, `GET ${pathname.slice(0, -2)}/`],
    [404, `GET ${pathname}package.json`],
    [404, `GET ${pathname}../package.json`],
    [403, `GET ${pathname}`, { host: `other.example:${port}` }],
    [403, `GET ${pathname}`, { host: `localhost.example:${port}` }],
    [403, `GET ${pathname}events`, { origin: "http://other.example" }],
    [403, `GET ${pathname}events`, { origin: "http://127.0.0.1:1" }],
    [403, `GET ${pathname}`, { origin: "null" }],
    [405, `POST ${pathname}`],
    [405, `PUT ${pathname}events`],
    [400, `GET ${pathname}events?from=-1`],
    [400, `GET ${pathname}events?from=99999999`],
  ];
  for (const [expected, line, headers] of refused) {
    const { status, text } = await answerTo(live.address, line, headers);
    assert.deepEqual([status, text.includes("private")], [expected, false], `${line} ${JSON.stringify(headers)}`);
  }
  for (const headers of [{ origin }, { host: "localhost:9000" }] as Record<string, string>[]) {
    const { status, text } = await answerTo(live.address, `GET ${pathname}`, headers);
    assert.equal(status, 200);
    assert.match(text, /^referrer-policy: no-referrer/im);
  }
  assert.doesNotMatch(await linesIn(await textOf(live.address)), /got/);
});

Deno.test("a server on every address answers to numbers and to the machine's name, and to no other name", () => {
  const isOwn = (host: string, listening: string) => isOwnRequest(new Headers({ host }), listening, "bench");
  const hosts = ["192.0.2.7:80", "[2001:db8::7]:80", "bench:80", "bench.local", "bench.example:80", "7.example"];
  assert.deepEqual(hosts.map((host) => isOwn(host, "0.0.0.0")), [true, true, true, true, false, false]);
  assert.deepEqual(hosts.map((host) => isOwn(host, "192.0.2.7")), [true, false, false, false, false, false]);
});

Deno.test("--host and a port choose where it listens, and a mistake in either is told before anything is read", async () => {
  await using first = await serve("exec l2h-tohtml --serve --host 127.0.0.2");
  const { hostname, port } = new URL(first.address);
  assert.equal(hostname, "127.0.0.2");
  assert.match(await textOf(first.address), /^<!DOCTYPE html>/);
  await using second = await serve(`exec l2h --serve ${port} examples/boot.log`);
  assert.equal(new URL(second.address).host, `127.0.0.1:${port}`);
  assert.notEqual(new URL(second.address).pathname, new URL(first.address).pathname);
  const mistakes = [
    [`--serve ${port}`, /port \d+ is in use/],
    ["--serve=70000", /a port from 0 to 65535/],
    ["--host 127.0.0.1", /--host needs --serve/],
  ] as const;
  for (const [flags, message] of mistakes) {
    const { code, stderr } = await sh(`l2h-tohtml ${flags} examples/boot.log`);
    assert.equal(code, 2);
    assert.match(stderr, message);
  }
});

Deno.test("a page that is in no file is served until Ctrl-C, unless a script waits for the capture's end", async () => {
  await using live = await serve("exec l2h --serve examples/boot.log");
  await waitFor("the end", () => live.stderr.includes("until Ctrl-C"));
  assert.equal(await textOf(live.address), (await sh("l2h examples/boot.log")).stdout);
  live.signal("SIGINT");
  assert.equal(await live.done, 130);
  assert.equal((await sh("l2h --serve --fail-on oops -- echo oops")).code, 1);
});

Deno.test("readers that take nothing neither hold up the input nor make the command grow", async () => {
  const lines = "yes \"$(printf '%0500d')\" | head -n 120000";
  const cwd = tempDir();
  await using live = await serve(`exec l2h-tohtml --serve -o page.html < <(read; ${lines}; echo last; read)`, { cwd });
  const { pathname } = new URL(live.address);
  using idle = new DisposableStack();
  for (let count = 0; count < 8; count++) idle.use(await sendRequest(live.address, `GET ${pathname}events`));
  const megabytes = () => Number(/VmHWM:\s*(\d+)/.exec(Deno.readTextFileSync(`/proc/${live.pid}/status`))![1]) / 1024;
  const before = megabytes();
  await live.write("\n");
  await waitFor("the last line", async () => (await sh("tail -c 5 page.html", { cwd })).stdout === "last\n", 120_000);
  // Keeping the log for each of them would take 480 MB.
  assert.ok(megabytes() - before < 100, `grew by ${megabytes() - before} MB`);
  await live.closeInput();
  assert.equal(await live.done, 0);
  assert.equal((await sh(`tail -c ${PAGE_END.length} page.html`, { cwd })).stdout, PAGE_END);
});

Deno.test("events of a long log end with whole lines, and go on from where a reader was cut off", async () => {
  await using live = await serve("seq -f 'é %.0f' 40000 | exec l2h-tohtml --serve");
  await waitFor("the end", () => live.stderr.includes("until Ctrl-C"));
  const events = (await textOf(`${live.address}events`)).split(/(?<=\n\n)/);
  assert.ok(events.length > 2);
  assert.ok(events.slice(0, -1).every((event) => markupIn(event).endsWith("\n</pre>")));
  const headers = { "last-event-id": /^id: (\d+)/.exec(events[0])![1] };
  const rest = await (await fetch(`${live.address}events?from=0`, { headers })).text();
  assert.ok((await textOf(live.address)).endsWith(`<main id="log">${markupIn(events[0] + rest)}`));
});
