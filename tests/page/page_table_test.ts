import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { type CellCallback, renderPage } from "../../lib/mod.ts";
import {
  browserTests,
  comment,
  copied,
  lineNumbers,
  makePage,
  press,
  row,
  save,
  select,
  shows,
  styleOf,
} from "../support/pages.ts";
import { sh, tempDir } from "../support/shell.ts";

const test = browserTests();
const cells = (page: Page, line: number) => row(page, line).locator(".cell").allTextContents();
const headers = (page: Page) => page.locator(".headers .cell").allTextContents();

const SYSLOG = "Mar  1 14:39:08 gate sshd[412]: Accepted key\nMar  1 14:39:09 gate cron[9]: job failed\n";

test("the example has the time first, file and line joined, and the message beneath, coloured by priority", async (open) => {
  const { page } = await open(await makePage("l2h-classify --rules $E/tasks.jsonc $E/tasks.log | l2h-tohtml"));
  assert.equal(await page.title(), "Nightly tasks");
  assert.deepEqual(await headers(page), ["Time", "Priority", "Program", "Source"]);
  assert.deepEqual(await cells(page, 2), [
    "2026-03-01 02:00:00.019",
    "4",
    "scheduler",
    "queue.c(141)",
    "Order: backup | reindex | report",
  ]);
  assert.equal((await cells(page, 9))[4], 'Subject: "Nightly" | 1 fault');
  assert.equal(await styleOf(page, '[data-line="7"] .cells', "background-color"), "rgb(255, 217, 214)");
  const boxes = (line: string) =>
    page.$$eval(`${line} .cell`, (all) => all.map((cell) => cell.getBoundingClientRect().toJSON()));
  const [top, first] = [await boxes(".headers"), await boxes('[data-line="1"]')];
  assert.deepEqual(first.slice(0, 4).map((box) => Math.round(box.x)), top.map((box) => Math.round(box.x)));
  assert.ok(first[4].y > first[0].y && first[4].x === first[0].x && first[4].right >= first[3].right);
});

test("search, toggles and notes hold in a table, and a saved one is a table again", async (open) => {
  const { page } = await open(await makePage("l2h-tohtml --rules $E/tasks.jsonc $E/tasks.log"));
  await page.getByRole("searchbox").fill("checksum");
  await shows(page, ".selected .cell mark", "checksum");
  await press(page, "Escape");
  await comment(page, "again");
  await page.getByRole("button", { name: "info 6" }).click();
  assert.deepEqual(await lineNumbers(page), [2, 4, 7, 9]);
  const again = await open(await makePage(`l2h-tohtml ${await save(page)}`));
  assert.equal((await cells(again.page, 7))[3], "segment.c(1076)");
  assert.deepEqual(await lineNumbers(again.page, ".commented"), [7]);
});

test("--columns makes a table of keys and syslog fields", async (open) => {
  const { page } = await open(
    await makePage("l2h-tohtml | l2h-tohtml --columns 'line,process,{host}:{pid},level,message'", SYSLOG),
  );
  assert.deepEqual(await headers(page), ["line", "process", "host:pid", "level", "message"]);
  assert.deepEqual(await cells(page, 2), ["2", "cron", "gate:9", "error", "job failed"]);
});

test("a rule file sets widths, alignment, a column's colours, and the page's font and colours", async (open) => {
  const rules = {
    fields: { delimiter: " :: ", names: ["state", "count", "message"] },
    page: { font: "serif", fontSize: 16, color: "#eeeeee", background: "#202040" },
    table: {
      columns: [{ value: "count", width: 10, align: "right" }, {
        value: "state",
        colors: { field: "state", styles: { up: "color: #00ff00", "*": "color: #ffff00" } },
      }, "message"],
    },
  };
  const { page } = await open(
    await makePage("l2h-tohtml --rules ./r.jsonc", "up :: 3 :: a\ndown :: 12 :: b\nno fields here\n", {
      "r.jsonc": JSON.stringify(rules),
    }),
  );
  const looks = [
    ["body", "background-color"],
    ['[data-line="1"] .cell', "color"],
    ["#log", "font-family"],
    ["#log", "font-size"],
    ['[data-line="1"] .cell', "text-align"],
    ['[data-line="1"] .cell:nth-child(2)', "color"],
    ['[data-line="2"] .cell:nth-child(2)', "color"],
    ['[data-line="1"] .cell', "width"],
  ].map(([selector, property]) => styleOf(page, selector, property));
  const [width, ...others] = (await Promise.all(looks)).reverse();
  assert.deepEqual(others.reverse(), [
    "rgb(32, 32, 64)",
    "rgb(238, 238, 238)",
    "serif, monospace",
    "16px",
    "right",
    "rgb(0, 255, 0)",
    "rgb(255, 255, 0)",
  ]);
  assert.ok(parseFloat(width) >= 75 && parseFloat(width) <= 110, width);
  assert.equal(await row(page, 3).locator(".text").innerText(), "no fields here");
});

test("an entry of several lines is one row, in which all its lines are found and copied", async (open) => {
  const rules = { fields: { delimiter: "|", recordDelimiter: ";;", names: ["who", "message"] }, table: {} };
  const input = "pump|first\nand second;;\nfan|alone;;\n";
  const { page } = await open(
    await makePage("l2h-tohtml --rules ./r.jsonc", input, { "r.jsonc": JSON.stringify(rules) }),
  );
  assert.deepEqual(await lineNumbers(page), [1, 3]);
  assert.deepEqual(await cells(page, 1), ["pump", "first\nand second"]);
  await page.getByRole("searchbox").fill("second");
  await shows(page, '[data-line="1"].selected mark', "second");
  await select(page, 1);
  assert.equal(await copied(page, () => press(page, "Control+c")), "pump|first\nand second;;");
});

test("the library's callback changes the text and the style of any cell", async (open) => {
  const lines = [{ n: 1, text: "a", fields: { volts: "3.3" } }, { n: 2, text: "b", fields: { volts: "5.9" } }];
  const cell: CellCallback = ({ column, text, record }) => {
    if (column === "volts") return { text: `<${text} V>`, style: record.n === 2 ? "color: #a00000" : undefined };
  };
  const path = `${tempDir()}/cells.html`;
  Deno.writeTextFileSync(
    path,
    (await Array.fromAsync(renderPage([lines], { columns: ["volts", "text"], cell }))).join(""),
  );
  const { page } = await open(path);
  assert.deepEqual([await cells(page, 1), await cells(page, 2)], [["<3.3 V>", "a"], ["<5.9 V>", "b"]]);
  assert.equal(await styleOf(page, '[data-line="2"] .cell', "color"), "rgb(160, 0, 0)");
  await assert.rejects(Array.fromAsync(renderPage([lines], { cell })), /needs a table/);
});

Deno.test("a mistake in a layout or in --columns is named", async () => {
  const cwd = tempDir();
  const mistakes: [rules: object, message: RegExp][] = [
    [{ table: { columns: [{ value: "a", align: "rigth" }] } }, /r\.jsonc:1:\d+.*"rigth"[^]*right/],
    [{ table: { columns: ["{file"] } }, /stray \{/],
    [{ table: { columns: [{ header: "A" }] } }, /needs the key "value"/],
    [{ table: { columns: [{ value: "a", width: 0 }] } }, /from 1 to 500/],
    [{ page: { background: "url(x)" } }, /is no colour/],
  ];
  for (const [rules, message] of mistakes) {
    Deno.writeTextFileSync(`${cwd}/r.jsonc`, JSON.stringify(rules));
    const { code, stderr, stdout } = await sh("l2h-tohtml --rules ./r.jsonc", { cwd, input: SYSLOG });
    assert.deepEqual([code, stdout], [2, ""]);
    assert.match(stderr, message);
  }
  assert.match((await sh("l2h-tohtml --columns '{a'", { input: SYSLOG })).stderr, /--columns has a stray \{/);
  assert.match((await sh("l2h-tohtml --columns proces", { input: SYSLOG })).stderr, /"proces"\nDid you mean process\?/);
});

test("a key's header is written like those of the fields beside it", async (open) => {
  const { page } = await open(await makePage("l2h-tohtml --rules $E/tasks.jsonc --columns level,program $E/tasks.log"));
  assert.deepEqual(await headers(page), ["Level", "Program"]);
});
