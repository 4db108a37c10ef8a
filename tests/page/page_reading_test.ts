import assert from "node:assert/strict";
import { KEYS } from "../../templates/script/keys.ts";
import {
  browserTests,
  copied,
  dragOverText,
  examplePage,
  inView,
  lineNumbers,
  makePage,
  ndjson,
  press,
  row,
  select,
  shows,
  styleOf,
} from "../support/pages.ts";
import { records, ROOT, sh } from "../support/shell.ts";

const test = browserTests();
const BOOT = records(Deno.readTextFileSync(`${ROOT}/examples/boot.ndjson`));
const lineWith = (words: string): number => BOOT.find((record) => record.text.includes(words)).n;

const STAMPED = [
  "2026-03-01 14:39:08.000000 first line",
  "2026-03-01 14:39:08.250000 second line, from 10.0.0.7",
  "2026-03-01 14:39:15.250000 [    0.500000] third line",
].join("\n") + "\n";

test("a line has its number, its time, the colour of its class, painted tokens and its own colours", async (open) => {
  const { page } = await open(await examplePage());
  assert.deepEqual(await row(page, 23).locator(".n, .t, .text").allInnerTexts(), [
    "23",
    "2.704",
    "Starting kernel ...",
  ]);
  const colour = (line: number, part = "") => styleOf(page, `[data-line="${line}"] .text ${part}`, "color");
  const colours = [await colour(13), await colour(23), await colour(8), await colour(16, "span")];
  assert.equal(new Set(colours).size, 4, "bootloader, kernel, a warning and an address all differ");
  await page.evaluate((line) => location.hash = `#L${line}`, lineWith("Finished calibrate"));
  assert.equal(
    await page.locator(".selected .text span", { hasText: "calibrate" }).evaluate((it) =>
      getComputedStyle(it).fontWeight
    ),
    "700",
  );
});

test("the time column switches, any line can be zero, and a line's stamp is not shown twice", async (open) => {
  const { page } = await open(await makePage("l2h-tohtml", STAMPED));
  const times = () => page.locator(".row .t").allInnerTexts();
  assert.deepEqual(await page.locator(".text").allInnerTexts(), [
    "first line",
    "second line, from 10.0.0.7",
    "[    0.500000] third line",
  ]);
  assert.deepEqual(await times(), ["0.000", "0.250", "7.250"]);
  assert.deepEqual(await page.locator(".gap").allInnerTexts(), ["+7.00 s"]);
  await press(page, "t");
  assert.deepEqual(await times(), ["+0.000", "+0.250", "+7.000"]);
  await page.getByRole("button", { name: "Clock" }).click();
  assert.deepEqual(await times(), ["14:39:08.000", "14:39:08.250", "14:39:15.250"]);
  await row(page, 2).locator(".t").click();
  assert.deepEqual(await times(), ["-0.250", "0.000", "7.000"]);
  await select(page, 3);
  await press(page, "z");
  assert.deepEqual(await times(), ["-7.250", "-7.000", "0.000"]);
  await press(page, "z");
  assert.deepEqual(await times(), ["0.000", "0.250", "7.250"]);
});

test("copying gives the text alone, of dragged text and of selected lines", async (open) => {
  const { page } = await open(await makePage("l2h-tohtml", STAMPED));
  const copy = () => copied(page, () => press(page, "Control+c"));
  await dragOverText(page, 1, 0.61, 3);
  assert.equal(await copy(), STAMPED.slice(STAMPED.indexOf("line")).trimEnd());
  await row(page, 2).locator(".text").click({ clickCount: 3, position: { x: 5, y: 5 } });
  await shows(page, ".selection-bar .what", "Line 2");
  assert.equal(await copy(), STAMPED.split("\n")[1]);
  await select(page, 2, 3);
  assert.equal(await copy(), STAMPED.split("\n").slice(1, 3).join("\n"));
  await press(page, "Control+a");
  assert.equal(await copy(), STAMPED.trimEnd());
});

test("the timeline shows what l2h-profile finds, and a click goes to the line", async (open) => {
  const { page } = await open(await examplePage());
  const [boot] = JSON.parse((await sh("l2h-profile --json examples/boot.ndjson")).stdout).boots;
  const stages = await page.$$eval(".stage", (all) => all.map((stage) => stage.getAttribute("title")));
  assert.deepEqual(stages.slice(0, 3), ["bootloader 2.70 s", "kernel 3.30 s", "init 27.70 s"]);
  const clickSelects = async (selector: string, line: number) => {
    await page.locator(selector).first().click();
    await inView(page, line);
    assert.deepEqual(await lineNumbers(page, ".selected"), [line]);
  };
  await clickSelects('.stage[title^="init"]', lineWith("Run /init"));
  await clickSelects(".waits button", boot.gaps[0].n);
  await clickSelects(".tick.warn", 8);
  await page.getByRole("button", { name: `${boot.unitCount} units` }).click();
  assert.equal(await page.locator(".unit").count(), boot.unitCount);
  assert.match(await page.locator(".unit.failed").innerText(), /modem\.service/);
  await clickSelects(".unit:has-text('calibrate')", lineWith("Starting calibrate"));
  const [bar, unit] = [
    await page.locator(".track").boundingBox(),
    await page.locator(".unit:has-text('calibrate') .span").boundingBox(),
  ];
  assert.ok(Math.abs((unit!.x - bar!.x) / bar!.width - 27.73 / 33.71) < 0.01, "a unit lies under its time on the bar");
});

test("a boot's bar goes by lines where there are no times", async (open) => {
  const boot =
    "U-Boot 2024.01 (Jan 01 2024 - 00:00:00 +0000)\nNet: none\nStarting kernel ...\nBooting Linux on physical CPU 0x0\n";
  const { page } = await open(await makePage("l2h-tohtml", boot + boot));
  await page.locator(".chart > span").last().click();
  await shows(page, ".boot-name > span", "Boot 2");
  await shows(page, ".boot-name > small", "by lines");
  await page.locator('.stage[title="kernel 2 lines"]').click();
  assert.deepEqual(await lineNumbers(page, ".selected"), [7]);
});

test("the timeline numbers the boots of a journal, which have no stages", async (open) => {
  const journal = "Feb 04 09:34:07 gate cron[1]: up\n-- Reboot --\nFeb 04 09:40:00 gate cron[1]: up\n";
  const { page } = await open(await makePage("l2h-tohtml", journal));
  assert.deepEqual(await page.locator(".boot-name > span").allTextContents(), ["2 boots", "Boot 1"]);
});

test("a marker that came while a line was open, and that line, are each found by number", async (open) => {
  const all = [{ text: "a" }, { text: "login: ", kind: "partial" }, { text: "---", kind: "marker" }, {
    n: 2,
    text: "login: x",
  }, { n: 4, text: "b" }];
  const path = await makePage("l2h-tohtml", ndjson(all));
  for (const line of [2, 3, 4]) {
    assert.deepEqual(await lineNumbers((await open(`${path}#L${line}`)).page, ".selected"), [line]);
  }
});

test("the timeline knows the units of a user's rules", async (open) => {
  const rules = { timing: { units: { start: "(?i)begin (?<name>\\w+)", end: "done (?<name>\\w+)" } } };
  const input = ndjson([{ t: 0, text: "BEGIN flash" }, { t: 2.5, text: "done flash" }]);
  const { page } = await open(
    await makePage("l2h-classify --rules ./r.jsonc | l2h-tohtml", input, { "r.jsonc": JSON.stringify(rules) }),
  );
  await page.getByRole("button", { name: "1 unit" }).click();
  assert.equal(await page.locator(".unit").innerText(), "2.50 s flash");
});

test("the legend counts and toggles each class, level and source", async (open) => {
  const input = ndjson([
    { text: "one", class: "disk", src: "a" },
    { text: "two", class: "net", src: "b", level: "warn" },
    { text: "three", class: "net", src: "a" },
    { text: "four", class: "fan", src: "b", level: "error" },
  ]);
  const { page } = await open(await makePage("l2h-tohtml", input));
  const chip = (name: string) => page.getByRole("button", { name, exact: true });
  assert.deepEqual(await page.locator(".chip").allTextContents(), [
    "error 1",
    "warn 1",
    "none 2",
    "disk 1",
    "net 2",
    "fan 1",
    "a 2",
    "b 2",
  ]);
  const dots = await page.$$eval(
    "[data-facet=class] .dot",
    (all) => all.map((dot) => getComputedStyle(dot).backgroundColor),
  );
  assert.equal(new Set(dots).size, 3);
  await chip("net 2").click();
  assert.deepEqual(await lineNumbers(page), [1, 4]);
  await chip("error 1").click();
  assert.deepEqual(await lineNumbers(page), [1]);
  await chip("a 2").click();
  await page.getByRole("button", { name: "Show all lines" }).click();
  await chip("b 2").dblclick();
  assert.deepEqual(await lineNumbers(page), [2, 4]);
  await page.evaluate(() => location.hash = "#L3");
  await inView(page, 3);
});

test("search finds plain text and regexes, goes round, and can show only the matches", async (open) => {
  const { page } = await open(await examplePage());
  const matches = BOOT.filter((record) => /modem/i.test(record.text)).map((record) => record.n);
  const isAt = async (place: number) => {
    await shows(page, ".search .tally", `${place} of ${matches.length}`);
    await inView(page, matches[place - 1]);
  };
  await press(page, "/");
  await page.keyboard.type("modem");
  await press(page, "Enter");
  await isAt(1);
  assert.equal(await page.locator(".selected mark").first().innerText(), "modem");
  await press(page, "Enter");
  await isAt(2);
  await press(page, "Escape", ",", ",");
  await isAt(matches.length);
  await press(page, "o");
  assert.deepEqual(await lineNumbers(page), matches);

  const input = page.getByRole("searchbox");
  await input.fill("^(In|Out):");
  await shows(page, ".search .tally", "No match");
  await page.getByRole("button", { name: "Search by regex" }).click();
  await shows(page, ".search .tally", "1 of 2");
  assert.deepEqual(await lineNumbers(page), [10, 11]);
  await input.fill("9000000\\s+Out");
  await shows(page, ".search .tally", "No match");
  await input.fill("(");
  await shows(page, ".search .tally", "Bad regex");
});

test("a match in a stamp that is not shown brings it back, and ^ matches behind it", async (open) => {
  const { page } = await open(await makePage("l2h-tohtml", STAMPED));
  await page.getByRole("searchbox").fill("39:15");
  await shows(page, ".selected mark", "39:15");
  assert.match(await row(page, 3).innerText(), /2026-03-01 14:39:15/);
  await page.getByRole("button", { name: "Search by regex" }).click();
  await page.getByRole("searchbox").fill("^sec");
  await shows(page, ".selected mark", "sec");
});

test("the address selects lines and follows the selection, and problems go round", async (open) => {
  const { page } = await open(`${await examplePage()}#L120-L135`);
  await inView(page, 120);
  assert.deepEqual(await lineNumbers(page, ".selected"), Array.from({ length: 16 }, (_, at) => 120 + at));
  const problems = records((await sh("l2h-grep --level warn examples/boot.ndjson")).stdout).map((record) => record.n);
  const visited = [];
  for (const key of ["]", "]", "]", "["]) {
    await press(page, key);
    visited.push(Number(page.url().split("#L")[1]));
  }
  assert.deepEqual(visited, [problems[1], problems[2], problems[0], problems[2]]);
  await press(page, "g", "4", "0", "Enter", "j", "J");
  assert.match(page.url(), /#L41-L42$/);
});

test("wrap goes on and off, and JSON unfolds with all its digits", async (open) => {
  const input = ndjson([{ text: "word ".repeat(200) }, {
    text: 'got {"id":12345678901234567890,"tags":["a"],"o":{}} ok',
  }, { text: "x", data: { a: 1 } }]);
  const { page } = await open(await makePage("l2h-tohtml", input));
  const height = async () => (await row(page, 1).boundingBox())!.height;
  assert.ok(await height() > 60);
  await press(page, "w");
  assert.equal(await height(), 18);
  await row(page, 2).getByRole("button", { name: "JSON" }).click();
  await select(page, 3);
  await press(page, "x");
  assert.deepEqual(await page.locator(".json").allTextContents(), [
    '{\n  "id": 12345678901234567890,\n  "tags": [\n    "a"\n  ],\n  "o": {}\n}',
    '{\n  "a": 1\n}',
  ]);
});

test("joined runs are numbered through, and spacers take no number", async (open) => {
  const at = (second: number) => `2026-03-01T10:00:${second}.000000+00:00`;
  const input =
    ndjson([{ run: "a", t: 0, time: at(10), text: "one" }, { run: "a", kind: "spacer", n: undefined, text: "pause" }]) +
    ndjson([{ run: "b", t: 0, time: at(14), text: "two", tag: "deploy", class: "deploy" }]);
  const { page } = await open(await makePage("l2h-tohtml", input));
  assert.deepEqual(await page.locator(".row .n").allTextContents(), ["1", "", "2"]);
  assert.equal(await row(page, 2).locator(".t").innerText(), "4.000");
  await page.getByRole("button", { name: "deploy 1" }).click();
  assert.deepEqual(await lineNumbers(page), [1]);
});

test("the colours of a rule file and of the theme flags reach the page", async (open) => {
  const rules = {
    classes: { fan: "color: #a000c0; font-weight: bold", pale: "color: #ffffe0" },
    rules: [{ match: "fan", class: "fan" }, { match: "pale", class: "pale" }],
  };
  const script = "l2h-classify --rules ./r.jsonc --highlight '#005000:spins' | l2h-tohtml --highlight '#500000:slowly'";
  const { page } = await open(await makePage(script, "fan spins slowly\npale\n", { "r.jsonc": JSON.stringify(rules) }));
  const colours = await page.$$eval(
    '[data-line="1"] :is(.text, .text span)',
    (all) => all.map((it) => getComputedStyle(it).color),
  );
  assert.deepEqual(colours, ["rgb(160, 0, 192)", "rgb(0, 80, 0)", "rgb(80, 0, 0)"]);
  const pale = () => styleOf(page, '[data-line="2"] .text', "color");
  assert.ok(Number(/\d+/.exec(await pale())) < 120, "a colour that cannot be read on white is darkened");
  await press(page, "d");
  assert.equal(await pale(), "rgb(255, 255, 224)");
});

test("? lists every key, and so does the manual", async (open) => {
  const { page } = await open(await examplePage());
  await press(page, "?");
  const keys = Object.values(KEYS).flatMap(([keys]) => keys);
  assert.deepEqual(await page.locator("dialog kbd").allTextContents(), keys);
  const manual = Deno.readTextFileSync(`${ROOT}/docs/page.md`).split("## Keys")[1].split("\n## ")[0];
  assert.deepEqual(keys.filter((key) => !manual.includes(`\`${key}\``)), []);
  await press(page, "Escape");
  assert.equal(await page.locator("dialog").count(), 0);
});

test("the address keeps the search and the filters", async (open) => {
  const first = (await open(await examplePage())).page;
  await first.locator(".chip", { hasText: "kernel" }).click();
  await press(first, "r", "o");
  await first.getByRole("searchbox").fill("mo+dem|a&b=#%");
  await shows(first, ".selected mark", "modem");
  await press(first, "Escape", ".");
  const { page } = await open(`${await examplePage()}#${first.url().split("#")[1]}`);
  await shows(page, ".search .tally", await first.locator(".search .tally").innerText());
  assert.equal(await page.getByRole("searchbox").inputValue(), "mo+dem|a&b=#%");
  assert.deepEqual(await page.locator('.chip[aria-pressed="false"] .name').allTextContents(), ["kernel"]);
  for (const rows of [".row", ".selected"]) {
    assert.deepEqual(await lineNumbers(page, rows), await lineNumbers(first, rows));
  }
  assert.equal(page.url(), first.url());
});

test("a search that backtracks is stopped, even after a first match, and the next one works", async (open) => {
  const { page } = await open(await makePage("l2h-tohtml", `x ${"a".repeat(60)}!\nother\n`));
  await press(page, "r");
  for (const runaway of ["(a+)+\\1$", "x|(a|a)*b"]) {
    await page.getByRole("searchbox").fill(runaway);
    await shows(page, ".search .tally", "Stopped: too slow");
    await page.getByRole("searchbox").fill("ot+h");
    await shows(page, ".selected mark", "oth");
  }
});

test("web addresses can be followed, and no other kind", async (open) => {
  const text =
    'see (https://example.org/a_(b)?c=1&d). "http://[::1]:80/x" javascript:alert(1) file:///x ftp://h http://';
  const { page } = await open(await makePage("l2h-tohtml", `${text}\n`));
  await page.getByRole("searchbox").fill("(https://ex");
  await shows(page, ".selected a mark", "https://ex");
  const links = await page.$$eval("#log a", (all) => all.map((a) => [a.getAttribute("href"), a.textContent, a.rel]));
  const expected = ["https://example.org/a_(b)?c=1&d", "http://[::1]:80/x"];
  assert.deepEqual(links, expected.map((address) => [address, address, "noopener noreferrer"]));
  assert.equal(await page.locator(".text").textContent(), text);
});
