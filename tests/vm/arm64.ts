/** The commands on Deno for arm64 Linux, under qemu-user. `npm run test:arm64` runs this; `npm test` does not. */
import assert from "node:assert/strict";
import { settingsOf } from "../../ffi/termios.ts";
import manifest from "../../package.json" with { type: "json" };
import { story } from "../support/capture.ts";
import { Desk } from "../support/desk.ts";
import { succeed } from "../support/installed.ts";
import { testNeeding } from "../support/needs.ts";
import { Board } from "../support/pty.ts";
import { ROOT, sh, tempDir, waitFor } from "../support/shell.ts";

/** The downloads are kept between runs. */
const CACHE = `${ROOT}/build/arm64-${manifest.dependencies.deno}`;
/** Emulation is slow, and slower on a loaded machine. */
const PATIENCE_MS = 180_000;

const FETCH = `
  mkdir -p '${CACHE}' && cd '${CACHE}'
  [ -x deno ] && exit
  npm pack --silent @deno/linux-arm64-glibc@${manifest.dependencies.deno} | xargs tar -xzf
  apt-get download libc6-arm64-cross libgcc-s1-arm64-cross
  for package in *.deb; do dpkg-deb -x "$package" .; done
  rm ./*.tgz ./*.deb
  chmod +x package/deno
  printf '#!/bin/sh\\nexec qemu-aarch64-static -L "\${0%%/*}/usr/aarch64-linux-gnu" "\${0%%/*}/package/deno" "$@"\\n' > deno
  chmod +x deno
`;
const env = { L2H_DENO: `${CACHE}/deno` };

/** Between them they use every filter, the WebAssembly of the unpackers, and the threads. */
const FILTERS = [
  "l2h-classify boot.log | l2h-grep --level warn | l2h-tocsv",
  "l2h-classify --ansi boot.log | l2h-spacer",
  "l2h boot.ndjson -t boot -o page.html && l2h-totext page.html",
  "xz < boot.log | l2h-redact | l2h-totext",
  "l2h-profile boot.ndjson",
  "l2h-diff boot.ndjson slow-boot.ndjson",
  "l2h-check panic-loop.log",
  "l2h-ts < boot.log | l2h-totext --raw",
  "l2h-ts -- sh -c 'test -t 0 && stty size; exit 3' | l2h-totext; echo ${PIPESTATUS[0]}",
];

testNeeding(["qemu-aarch64-static", "npm", "apt-get", "xz"], "on arm64", async (test) => {
  const cwd = tempDir();
  await succeed(`cp '${ROOT}'/examples/*.{log,ndjson} .; ${FETCH}`, cwd);
  assert.match(await succeed(`'${env.L2H_DENO}' --version`, cwd), /aarch64/);

  for (const script of FILTERS) {
    await test.step(`${script} gives what it gives here`, async () => {
      const [here, there] = [await sh(script, { cwd }), await sh(script, { cwd, env })];
      assert.notEqual(here.stdout, "");
      assert.deepEqual([there.code, there.stderr, there.stdout], [here.code, here.stderr, here.stdout]);
    });
  }

  await test.step("a console sets up a pty, shows it, types to it, lends it and records it", async () => {
    await using board = new Board();
    const script = `before=$(stty -g); l2h-ts -i ${board.path} -b 57600 --stop-bits 2 -o log; [ $(stty -g) = $before ]`;
    await using desk = new Desk(script, { env });
    const shows = (text: string) =>
      waitFor(() => `${text} on:\n${desk.text}`, () => desk.text.includes(text), PATIENCE_MS);
    await shows("lists the keys");
    const { baud, stopBits } = settingsOf(board.termios());
    assert.deepEqual([baud, stopBits], [57600, 2]);
    await board.write("U-Boot 2023.01\r\nlogin: ");
    await shows("T U-Boot 2023.01\nT login:");
    await desk.type("root\r");
    await board.sees("root\r");
    await desk.type("\x14!echo borrowed > $L2H_PORT\r");
    await board.sees("borrowed");
    await shows("T port released\nT connected");
    assert.equal(await desk.quit(), 0);
    const connected = `<event> connected to ${board.path} at 57600 baud, 8N2`;
    assert.deepEqual(story(desk.read("log")), [
      connected,
      "U-Boot 2023.01",
      "login: ",
      "<event> port released",
      connected,
    ]);
  });
});
