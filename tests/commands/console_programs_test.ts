/** `-i` with real full-screen programs on the board. Each must look as it does on a terminal of its own. */
import assert from "node:assert/strict";
import { Desk, deskWithShell } from "../support/desk.ts";
import { testNeeding } from "../support/needs.ts";
import { sh, waitFor } from "../support/shell.ts";

const PAGE = "l2h -i ./board -o kept.html";
const FORMS = [PAGE, "l2h-ts -i board", "l2h-ts -i board > kept", "l2h-ts -i board | tee kept | l2h-classify"];

/** Types a command that runs on the board's shell and also straight on a terminal, and waits until both look alike. */
async function besideDirect(desk: Desk, term: string, command: string) {
  const direct = new Desk(command, { cwd: desk.cwd, env: { TERM: term, HOME: ".", LC_ALL: "C" } });
  await desk.type(`${command}\r`);
  const picture = ({ rows, cursor }: Desk) => JSON.stringify([rows, cursor], null, 1);
  return {
    async after(act: (it: Desk) => unknown, sign: string | RegExp) {
      for (const it of [direct, desk]) await act(it), await it.shows(sign);
      await waitFor(() => `${picture(direct)}, not ${picture(desk)}`, () => picture(direct) === picture(desk));
    },
    [Symbol.asyncDispose]: () => direct[Symbol.asyncDispose](),
  };
}

/** The shell's lines have their times again, from the second command at the latest. */
async function isPaintedAgain(desk: Desk) {
  await desk.shows(/box#$/);
  await desk.type("seq 24; echo back$((1 + 1))\r");
  await desk.shows(/^T back2\nT box#$/m);
}

const EDITORS = [
  ...FORMS.map((form) => [form, "xterm", "vim -u NONE -i NONE -N -n"]),
  [PAGE, "vt100", "vim -u NONE -i NONE -N -n"],
  [PAGE, "vt220", "vim -u NONE -i NONE -N -n"],
  [PAGE, "vt100", "busybox vi"],
];
for (const [form, term, editor] of EDITORS) {
  testNeeding(["socat", "vim", "busybox"], `${editor.split(" -")[0]} works on ${term} under ${form}`, async () => {
    await using desk = await deskWithShell(form, term);
    Deno.writeTextFileSync(
      `${desk.cwd}/text`,
      Array.from({ length: 60 }, (_, n) => `row ${n} `.padEnd(79, ".")).join("\n"),
    );
    {
      await using both = await besideDirect(desk, term, `${editor} text`);
      await both.after(() => {}, "row 22 ");
      await both.after(async (it) => (await it.pressDown(), await it.type("iup\rtwo ")), "two row 1 ");
      await both.after((it) => it.type("\x1b"), /^(?![^]*(?:INSERT|^I ))/m);
      for (let row = 22; row < 26; row++) await both.after((it) => it.type(row === 22 ? "Lj" : "j"), `row ${row - 1} `);
    }
    await desk.type(":q!\r");
    await isPaintedAgain(desk);
    assert.equal(await desk.quit(), 0);
    if (form.includes("kept")) assert.match((await sh("l2h-totext kept*", { cwd: desk.cwd })).stdout, /^back2$/m);
  });
}

for (const term of ["xterm", "vt100"]) {
  testNeeding(["socat", "dialog"], `an ncurses menu has its boxes and its arrow keys on ${term}`, async () => {
    await using desk = await deskWithShell("l2h-ts -i board > kept", term);
    {
      await using both = await besideDirect(desk, term, "dialog --menu Pick 12 40 3 a apple b bread c cheese 2>picked");
      await both.after(() => {}, /┌─+┐[^]*cheese[^]*Cancel/);
    }
    await desk.pressDown();
    await desk.type("\r");
    await isPaintedAgain(desk);
    assert.equal(desk.read("picked"), "b");
  });
}

for (const top of ["top -d 0.4", "busybox top -d 1"]) {
  testNeeding(["socat", "top", "busybox"], `${top} fills the screen from its first row and column`, async () => {
    await using desk = await deskWithShell(PAGE, "vt100");
    await desk.type(`${top}\r`);
    await waitFor("a second picture", () => (desk.terminal.output.match(/load average/gi)?.length ?? 0) >= 3);
    await desk.shows(/^(?:top - .*\nTasks:|Mem: .*\nCPU:)(?:.*\n){2,6} +PID /);
    assert.doesNotMatch(desk.terminal.output.replace(/^[^]*?load average/i, ""), /\d\.\d{3} \x1b\[0/);
    await desk.type("q");
    await isPaintedAgain(desk);
  });
}

testNeeding(["socat", "resize"], "resize learns the size of the terminal", async () => {
  await using desk = await deskWithShell(PAGE, "xterm", { columns: 132, rows: 40 });
  await desk.type("resize >/dev/null; echo; stty size\r");
  await desk.shows(/^T 40 132\nT box#$/m);
});

testNeeding(["socat"], "a command that is longer than a row can be edited, and clear keeps the times", async () => {
  await using desk = await deskWithShell(PAGE, "xterm");
  const word = "w".repeat(100);
  await desk.type(`cho ${word}`);
  await desk.shows(/\nw+$/);
  await desk.type("\x01e");
  await desk.shows(`box# echo ${word.slice(0, 70)}\n${word.slice(70)}`);
  await desk.type("\r");
  await desk.shows(`\nT ${word.slice(0, 70)}\n${word.slice(70)}\nT box#`);
  await desk.type("clear; sleep 0.4; echo one; echo two\r");
  await desk.shows(/^one\nT two\nT box#$/);
});
