/** The libserialport binding against a true tty driver. `npm run test:vm` runs this; its name keeps it out of `npm test`. */
import assert from "node:assert/strict";
import { testNeeding } from "../support/needs.ts";
import { lines, records } from "../support/shell.ts";
import { Guest } from "./guest.ts";

const PORT = "/dev/ttyUSB0";
const texts = (ndjson: string) => records(ndjson).filter(({ kind }) => kind !== "partial").map(({ text }) => text);

/** Not every build of BusyBox has `su`. */
const asUser = (program: string, arg: string) => `start-stop-daemon -S -p /tmp/none -c user -x ${program} -- ${arg}`;

/** The changes to DTR and RTS that the driver logged since the last call, like "DTR LOW, RTS unchanged". */
async function modemChanges(guest: Guest) {
  return (await guest.run("dmesg -c")).output.match(/DTR \w+, RTS \w+/g) ?? [];
}

const STEPS: Record<string, (guest: Guest) => Promise<void>> = {
  async "--wait takes a port when it appears, at 115200 8N1, and bytes go both ways"(guest) {
    const job = await guest.start(`l2h-ts ${PORT} --wait --expect login: --send root --until '# $'`);
    await job.sees("waiting for");
    await guest.plug("ALPHA", PORT);
    await job.sees("connected");
    const board = guest.boards.ALPHA;
    await board.write("U-Boot 2023.01 ✓\r\nlogin: ");
    await guest.until("the answer", () => board.received === "root\r");
    await board.write("root\r\n# ");
    const { code, output } = await job.ended();
    const ndjson = output.replace(/^l2h-ts: waiting.*\n/, "");
    assert.equal(code, 0, output);
    assert.deepEqual(records(ndjson)[0].data, { event: "connected", device: PORT, baud: 115200, format: "8N1" });
    assert.deepEqual(lines(ndjson).map(({ text }) => text), ["U-Boot 2023.01 ✓", "login: root", "# "]);
  },

  async "the driver is in low-latency mode, and DTR and RTS are never dropped"(guest) {
    assert.equal((await guest.run("cat /sys/bus/usb-serial/devices/ttyUSB0/latency_timer")).output, "1\n");
    assert.deepEqual((await modemChanges(guest)).filter((change) => change.includes("LOW")), []);
  },

  async "odd baud rates and other framings reach the chip, and are read back"(guest) {
    const from = guest.chipLog.length;
    const flags = "--data-bits 7 --parity even --stop-bits 2 --flow hard";
    await guest.plug("BETA", "/dev/ttyUSB1");
    const job = await guest.start(`l2h-ts a=${PORT}@74880 b=/dev/ttyUSB1 -b 1500000 ${flags}`);
    await job.sees("connected", 2);
    const settings = (await guest.run(`stty -a -F ${PORT}; kill ${job.pid}`)).output.split(/\s/);
    const [a, b] = records((await job.ended()).output).map(({ data }) => data);
    assert.ok(Math.abs(a.baud - 74880) < 100, `read back ${a.baud}`);
    assert.deepEqual([a.format, b.format, b.baud], ["7E2", "7E2", 1500000]);
    for (const flag of ["cs7", "parenb", "-parodd", "cstopb", "crtscts", "-echo", "-icanon"]) {
      assert.ok(settings.includes(flag), flag);
    }
    // The chip divides 3 MHz in eighths, and 40.125 is its nearest to 74880.
    assert.match(guest.chipLog.slice(from), /baud rate 74766\b[^]*baud rate 1500000\b/);
  },

  async "a usual rate follows an odd one, and the console's escape key sends a break"(guest) {
    const from = guest.chipLog.length;
    const { output } = await guest.run(`printf 'x\\024b\\024q' | l2h-ts -i ${PORT} -b 9600 --no-mirror --json`);
    assert.deepEqual(texts(output), [`connected to ${PORT} at 9600 baud, 8N1`, "break sent"]);
    assert.equal(guest.boards.ALPHA.received, "root\rx");
    assert.match(guest.chipLog.slice(from), /baud rate 9600\b.*\n(?![^]*baud rate (?!9600))/);
  },

  async "a rate that the chip lacks is refused"(guest) {
    const { code, output } = await guest.run(`l2h-ts ${PORT} -b 9000000`);
    assert.equal(code, 2);
    assert.match(output, /cannot do 9000000 baud, 8N1: its driver chose \d+/);
  },

  async "--list shows USB ids, serial numbers and stable names, and so does -i when there is a choice"(guest) {
    // There is no udev here to make the link.
    const link = "/dev/serial/by-id/usb-QEMU_ALPHA-if00-port0";
    const { output } = await guest.run(`mkdir -p /dev/serial/by-id; ln -s ../../ttyUSB0 ${link}; l2h-ts --list`);
    const rows = output.trimEnd().split("\n").slice(1).map((row) => row.split(/  +/));
    assert.deepEqual(rows.map(([device]) => device), [PORT, "/dev/ttyUSB1", "/dev/ttyS0"]);
    assert.deepEqual(rows[0], [PORT, "ftdi_sio", "0403:6001", "ALPHA", "QEMU QEMU USB SERIAL", link]);
    assert.match((await guest.run("l2h -i")).output, /^DEVICE[^]*ALPHA[^]*BETA[^]*there are 2 USB adapters\nName one/);
  },

  async "a missing port lists those that exist, and a denied one names its group"(guest) {
    assert.match((await guest.run("l2h-ts /dev/ttyUSB7")).output, /no such device\n.*ttyUSB0, \/dev\/ttyUSB1/);
    const { code, output } = await guest.run(
      `chgrp dialout ${PORT}; chmod 660 ${PORT}; ${asUser("/opt/l2h/build/bin/l2h-ts", PORT)}`,
    );
    assert.equal(code, 2);
    assert.match(output, /permission denied\nJoin the group dialout/);
  },

  async "a busy port names the process that holds it, and a taken one keeps others out"(guest) {
    const cat = await guest.start(`cat ${PORT}`);
    await guest.run(`until ls -l /proc/${cat.pid}/fd | grep -q ${PORT}; do sleep 0.1; done`);
    const refused = await guest.run(`l2h-ts ${PORT} --timeout 1`);
    await guest.run(`kill ${cat.pid}`);
    await cat.ended();
    assert.equal(refused.code, 2);
    assert.match(refused.output, new RegExp(`is busy: it is held by cat \\(pid ${cat.pid}\\)`));

    const job = await guest.start(`l2h-ts ${PORT}`);
    await job.sees("connected");
    assert.match((await guest.run(`l2h-ts ${PORT}`)).output, new RegExp(`held by l2h-ts \\(pid ${job.pid}\\)`));
    assert.match((await guest.run(`chmod 666 ${PORT}; ${asUser("/bin/cat", PORT)}; kill ${job.pid}`)).output, /busy/);
    assert.equal((await job.ended()).code, 143);
  },

  async "--reset holds RTS on with DTR off, then raises DTR; --no-reconnect ends when the plug is pulled"(guest) {
    await modemChanges(guest);
    const job = await guest.start("l2h-ts /dev/ttyUSB1 --reset --rts off --no-reconnect");
    await guest.run("until dmesg | sed -n '/DTR LOW/,$p' | grep -q 'DTR HIGH'; do sleep 0.2; done");
    assert.deepEqual((await modemChanges(guest)).slice(-4), [
      "DTR LOW, RTS unchanged",
      "DTR unchanged, RTS HIGH",
      "DTR unchanged, RTS LOW",
      "DTR HIGH, RTS unchanged",
    ]);
    await guest.pull("BETA", "/dev/ttyUSB1");
    const { code, output } = await job.ended();
    assert.equal(code, 0);
    assert.deepEqual(records(output).map(({ data }) => data.event), ["connected", "reset", "disconnected"]);
  },

  async "-i takes the only adapter; keys move DTR and the rate; a loan loses no byte and never drops DTR"(guest) {
    await modemChanges(guest);
    const borrow = "printf flashed > $L2H_PORT; until [ -e /tmp/booted ]; do sleep 0.1; done";
    const keys = String.raw`\024g\024L\024B57600\r`;
    const type = `printf '${keys}'; until [ -e /tmp/set ]; do sleep 0.1; done; printf '\\024!%s\\r' '${borrow}'`;
    const job = await guest.start(`(${type}) | l2h-ts -i --until ROM`);
    await job.sees("now at 57600");
    await guest.run("touch /tmp/set");
    await guest.until("the borrower", () => guest.boards.ALPHA.received.endsWith("flashed"));
    await guest.boards.ALPHA.write("ROM boot\r\n");
    await guest.run("sleep 0.5; touch /tmp/booted");
    const { code, output } = await job.ended();
    assert.equal(code, 0, output);
    assert.match(output, /DTR on, RTS off, CTS \w+, DSR \w+, DCD \w+, RI \w+/);
    assert.deepEqual(texts(output.replace(/^(?!\{).*\n/gm, "")), [
      `connected to ${PORT} at 115200 baud, 8N1`,
      "RTS off",
      "now at 57600 baud",
      "port released",
      `connected to ${PORT} at 57600 baud, 8N1`,
      "ROM boot",
    ]);
    assert.deepEqual((await modemChanges(guest)).filter((change) => change.includes("DTR LOW")), []);
  },

  async "a node of another name, as in a container, is set up like the port that it is"(guest) {
    const job = await guest.start("mknod /dev/board c 188 0; l2h-ts /dev/board --parity odd --stop-bits 2 --flow hard");
    await job.sees("connected");
    const settings = (await guest.run(`stty -a -F ${PORT}; kill ${job.pid}; rm /dev/board`)).output.split(/\s/);
    assert.deepEqual(texts((await job.ended()).output), ["connected to /dev/board at 115200 baud, 8O2"]);
    for (const flag of ["parenb", "parodd", "cstopb", "crtscts", "-icanon"]) assert.ok(settings.includes(flag), flag);
  },

  async "through libserialport alone, the only adapter is found, set up, typed to, and followed over a replug"(guest) {
    const [from, board] = [guest.chipLog.length, guest.boards.ALPHA];
    const flags = "-b 19200 --flow hard --expect login: --send admin --until again";
    const job = await guest.start(`printf '\\024d\\024L' | L2H_PORTABLE=1 l2h-ts -i ${flags}`);
    await job.sees("RTS on");
    await board.write("login: ");
    await guest.until("the answer", () => board.received.endsWith("admin\r"));
    await guest.pull("ALPHA", PORT);
    await job.sees("disconnected");
    await guest.plug("ALPHA", PORT);
    await job.sees("connected to", 2);
    await board.write("here again\r\n");
    const { code, output } = await job.ended();
    assert.equal(code, 0, output);
    assert.match(output, /--flow has no effect: libserialport cannot set it[^]*DTR off, RTS on/);
    assert.match(guest.chipLog.slice(from), /baud rate 192\d\d\b/);
  },

  async "a pulled adapter is followed to its new name, though another has taken the old one"(guest) {
    const job = await guest.start(`l2h-ts ${PORT} --until again`);
    await job.sees("connected");
    await guest.boards.ALPHA.write("before\r\ncut sho");
    await job.sees("cut sho");
    await guest.pull("ALPHA", PORT);
    await job.sees("disconnected");
    await guest.plug("BETA", PORT);
    await guest.boards.BETA.write("the wrong board\r\n");
    await guest.plug("ALPHA", "/dev/ttyUSB1");
    await job.sees("connected to", 2);
    await guest.boards.ALPHA.write("here again\r\n");
    const { code, output } = await job.ended();
    assert.equal(code, 0);
    assert.deepEqual(texts(output), [
      "connected to /dev/ttyUSB0 at 115200 baud, 8N1",
      "before",
      "cut sho",
      "disconnected",
      "connected to /dev/ttyUSB1 at 115200 baud, 8N1",
      "here again",
    ]);
  },

  async "a driver without modem lines is read and written, and names the settings that it lacks"(guest) {
    await guest.pull("BETA", PORT);
    await guest.run("rmmod ftdi_sio; echo 0403 6001 > /sys/bus/usb-serial/drivers/generic/new_id");
    await guest.run(`until [ -c ${PORT} ]; do sleep 0.1; done`);
    const job = await guest.start(`l2h-ts ${PORT} --dtr off --send plain --until simple`);
    await guest.until("the send", () => guest.boards.ALPHA.received.endsWith("plain\r"));
    await guest.boards.ALPHA.write("simple\r\n");
    const { code, output } = await job.ended();
    assert.equal(code, 0, output);
    assert.match(output, /--dtr has no effect: the driver of \S+ has no such setting/);
  },

  async "without libserialport a port says how to install it, and L2H_LIBSERIALPORT names another copy"(guest) {
    await guest.run("mv $(find /lib /usr -name 'libserialport*' 2>/dev/null) /tmp/moved.so");
    const { code, output } = await guest.run(`l2h-ts ${PORT}`);
    assert.equal(code, 2);
    assert.match(output, /needs libserialport.*\n.*apt install libserialport0/);
    assert.match((await guest.run(`L2H_LIBSERIALPORT=/tmp/moved.so l2h-ts ${PORT} --idle 1`)).output, /connected to/);
  },
};

testNeeding(["qemu-system-x86_64", "busybox", "cpio", "apt-get"], "a USB serial adapter", async (test) => {
  await using guest = await Guest.boot();
  // Each step leaves the guest as the next expects it.
  for (const [name, step] of Object.entries(STEPS)) if (!await test.step(name, () => step(guest))) break;
});
