import assert from "node:assert/strict";
import {
  browserTests,
  comment,
  copied,
  dragOverText,
  examplePage,
  inView,
  lineNumbers,
  makePage,
  ndjson,
  notesIn,
  press,
  save,
  select,
  shows,
} from "../support/pages.ts";
import { ROOT, sh, tempDir } from "../support/shell.ts";

const test = browserTests();
const size = (path: string) => Deno.statSync(path).size;

async function gist(path: string) {
  return (await notesIn(path)).map((
    { n, lines, kind, text, type, author },
  ) => [n, lines ?? 1, kind, text ?? type, author]);
}

test("notes and types last through two rounds of save and reopen, and the file grows only by them", async (open) => {
  const original = await examplePage();
  const first = await open(original);
  assert.equal(Deno.readTextFileSync(await save(first.page)), Deno.readTextFileSync(original));
  await select(first.page, 8, 10);
  await press(first.page, "c");
  await first.page.keyboard.type("Is the CRC always bad?");
  await first.page.getByLabel("Author").fill("bench 2");
  await first.page.getByRole("button", { name: "Save" }).click();
  await press(first.page, "n");
  await first.page.keyboard.type("Countdown");
  await first.page.getByLabel("Colour").fill("#123456");
  await first.page.getByRole("button", { name: "Create" }).click();
  await select(first.page, 14);
  await press(first.page, "a");
  assert.equal(await first.page.locator(".choice", { hasText: "Countdown" }).locator("kbd").innerText(), "4");
  await press(first.page, "4");
  const once = await save(first.page);

  const second = await open(`${once}#L300-L302`);
  await comment(second.page, "second\nround");
  await press(second.page, "a", "4");
  const twice = await save(second.page);

  const third = await open(twice);
  assert.deepEqual(await third.page.locator(".note-list :is(.words, .pill)").allTextContents(), [
    "Is the CRC always bad?",
    "Countdown",
    "second\nround",
    "Countdown",
  ]);
  assert.deepEqual(await lineNumbers(third.page, ".commented"), [8, 9, 10]);
  await third.page.getByRole("button", { name: "Lines 300-302" }).first().click();
  await inView(third.page, 300);
  assert.deepEqual(await third.lines(), await first.lines());
  assert.deepEqual(await gist(twice), [
    [8, 3, "comment", "Is the CRC always bad?", "bench 2"],
    [14, 1, "annotation", "Countdown", "bench 2"],
    [300, 3, "comment", "second\nround", undefined],
    [300, 3, "annotation", "Countdown", undefined],
  ]);
  assert.equal((await notesIn(twice))[3].color, "#123456");
  const [head, log] = Deno.readTextFileSync(twice).split(/(?<=<\/script>)/);
  const withoutNotes = head + log.replace(/<(aside|data) [^>]*>[^<]*<\/\1>/g, "");
  assert.equal(withoutNotes, Deno.readTextFileSync(original));
  assert.equal(size(await save(third.page)), size(twice));
});

test("selected text is marked up as its lines, and Esc closes each dialog with no change", async (open) => {
  const { page } = await open(await examplePage());
  await press(page, "c");
  await shows(page, ".toast span", "Select some lines first: click a line number, or drag over text.");
  await dragOverText(page, 5, 0.5, 7);
  for (const key of ["c", "a", "n"]) {
    await press(page, key);
    assert.equal(await page.locator("dialog[open]").count(), 1);
    await press(page, "Escape");
    assert.equal(await page.locator("dialog, .card, .pill").count(), 0);
  }
  await page.getByRole("button", { name: "Annotate" }).click();
  await page.getByRole("button", { name: "New type…" }).click();
  await press(page, "Enter");
  await shows(page, "dialog .wrong", "Give the type a name.");
  await page.keyboard.type("Memory");
  await press(page, "Enter");
  assert.deepEqual(await lineNumbers(page, ".annotated"), [5, 6, 7]);
});

test("a comment can be edited and deleted, a marker named, and all of it undone", async (open) => {
  const { page } = await open(
    await makePage("l2h-tohtml", ndjson([{ text: "one" }, { kind: "marker", text: "-".repeat(40) }])),
  );
  const words = () => page.locator("#log .words").allTextContents();
  await select(page, 1);
  await comment(page, "draft");
  await page.getByRole("button", { name: "Edit" }).click();
  await page.getByRole("textbox", { name: "Comment" }).fill("final");
  await press(page, "Control+Enter");
  await page.getByRole("button", { name: "Delete" }).click();
  assert.deepEqual(await words(), []);
  await press(page, "u");
  assert.deepEqual(await words(), ["final"]);
  await press(page, "Control+z");
  assert.deepEqual(await words(), ["draft"]);
  await press(page, "Control+Shift+z");
  await page.getByRole("button", { name: "Name this marker" }).click();
  await page.keyboard.type("cable pulled");
  await press(page, "Enter");
  await shows(page, ".marker-name", "cable pulled");
  assert.equal(await page.locator(".tick.marker, .tick.note").count(), 2);
  assert.deepEqual(await gist(await save(page)), [[1, 1, "comment", "final", undefined], [
    2,
    1,
    "name",
    "cable pulled",
    undefined,
  ]]);
});

test("Ctrl-S keeps a comment that is still open, and Esc does not lose its words", async (open) => {
  const { page } = await open(`${await examplePage()}#L3`);
  await press(page, "c", "h", "i", "Escape", "c", "End", "!");
  assert.deepEqual(await gist(await save(page)), [[3, 1, "comment", "hi!", undefined]]);
});

test("unsaved work is warned about and survives a reload, but does not stick to another log", async (open) => {
  const path = await makePage("l2h-tohtml", "one\ntwo\n");
  const tab = await open(`${path}#L2`);
  const { page } = tab;
  const asked: string[] = [];
  page.on("dialog", (dialog) => (asked.push(dialog.type()), dialog.accept()));
  const reload = () => page.reload().then(() => tab.ready());
  await comment(page, "not saved");
  await reload();
  assert.deepEqual(asked, ["beforeunload"]);
  assert.deepEqual(await page.locator("#log .words").allTextContents(), ["not saved"]);
  assert.ok(await page.getByText("are not in this file").isVisible());
  Deno.copyFileSync(await save(page), path);
  await reload();
  assert.equal(asked.length, 1);
  assert.deepEqual(await page.locator("#log .words").allTextContents(), ["not saved"]);
  assert.equal(await page.locator(".notice:visible").count(), 0);
  Deno.copyFileSync(await makePage("l2h-tohtml", "one\nanother\n"), path);
  await reload();
  assert.equal(await page.locator(".card").count(), 0);
});

test("Copy as Markdown gives the selection, or all notes as l2h-totext does", async (open) => {
  const { page } = await open(`${await examplePage()}#L13-L14`);
  await comment(page, "Set bootdelay=0");
  assert.equal(
    await copied(page, () => press(page, "y")),
    "```text\n13  Net:   No ethernet found.\n14  Hit any key to stop autoboot:  0 \n```\n\n## Lines 13-14\n\n> Set bootdelay=0\n",
  );
  await press(page, "j", "a", "0", "l");
  const all = await copied(page, () => page.getByRole("button", { name: "Copy all as Markdown" }).click());
  assert.equal(all, `# boot.ndjson\n\n${(await sh(`l2h-totext --notes ${await save(page)}`)).stdout}`);
});

test("the document as a browser saves it keeps all lines and notes, for readers and for commands", async (open) => {
  const tab = await open(`${await examplePage()}#L200`);
  await comment(tab.page, "kept by <b>Save page</b>");
  await tab.page.locator(".chip", { hasText: "bootloader" }).click();
  await press(tab.page, "l", "?");
  const path = `${tempDir()}/saved.html`;
  Deno.writeTextFileSync(path, await tab.page.content());
  assert.equal((await sh(`l2h-totext ${path}`)).stdout, (await sh("l2h-totext examples/boot.ndjson")).stdout);
  const again = await open(path);
  assert.equal(await again.page.locator("header").count(), 1);
  await inView(again.page, 3);
  assert.deepEqual(await gist(await save(again.page)), [[200, 1, "comment", "kept by <b>Save page</b>", undefined]]);
  const plain = await open(path, { javaScriptEnabled: false });
  assert.match(await plain.page.locator("#log").innerText(), /U-Boot 2023/);
  assert.ok(await plain.page.locator("aside").isVisible());
});

test("saved copies merge: each note once, an edit over its original, and the types of both", async (open) => {
  const base = await open(`${await examplePage()}#L3`);
  await comment(base.page, "shared");
  const shared = await save(base.page);
  const [one, other] = [await open(`${shared}#L5`), await open(`${shared}#L6`)];
  await comment(one.page, "from one");
  await other.page.locator("#log").getByRole("button", { name: "Edit" }).click();
  await other.page.getByRole("textbox", { name: "Comment" }).fill("shared, edited");
  await press(other.page, "Control+Enter", "n", "X", "Enter");
  const merged = await makePage(`l2h-tohtml ${await save(one.page)} ${await save(other.page)}`);
  assert.deepEqual((await gist(merged)).map(([n, , , text]) => [n, text]), [[3, "shared, edited"], [5, "from one"]]);
  const tab = await open(`${merged}#L1`);
  assert.equal((await tab.lines()).length, 393);
  await press(tab.page, "a");
  assert.equal(await tab.page.locator(".choice .name").last().innerText(), "X");
});

test("a note keeps its lines through a filter and a reversal", async (open) => {
  const { page } = await open(`${await examplePage()}#L10-L13`);
  await press(page, "a", "1");
  const turned = await open(`${await makePage(`l2h-grep -v Out: --reverse ${await save(page)} | l2h-tohtml`)}#L10`);
  assert.deepEqual(await lineNumbers(turned.page, ".annotated"), [13, 12, 10]);
});

test("a page of format 1, saved from Chromium, still opens and is still read", async (open) => {
  const fixture = `${ROOT}/tests/fixtures/page-v1.html`;
  const expected = [
    [8, 1, "annotation", "Expected", undefined],
    [14, 2, "annotation", "Countdown", undefined],
    [370, 3, "comment", "No modem is fitted on this board.", "bench 2"],
  ];
  assert.deepEqual(await gist(fixture), expected);
  const text = (await sh("l2h-totext --stamps examples/boot.ndjson")).stdout;
  assert.equal((await sh(`l2h-totext --stamps ${fixture}`)).stdout, text);
  for (const path of [fixture, await makePage(`l2h-tohtml ${fixture}`)]) {
    const { page } = await open(`${path}#L372`);
    await shows(page, "#log .words", "No modem is fitted on this board.");
    assert.deepEqual(await gist(await save(page)), expected);
  }
});

test("the list quotes a note's message, without its stamps", async (open) => {
  const log = "2026-03-01 14:39:08.000000 \n2026-03-01 14:39:08.250000 [    0.500000] fan stands still\n";
  const { page } = await open(`${await makePage("l2h-tohtml", log)}#L1-L2`);
  await press(page, "a", "0", "l");
  assert.equal(await page.locator(".quote").innerText(), "fan stands still");
});

test("answers stay under their note through an edit, a merge and Markdown, and outlive it", async (open) => {
  const base = await open(`${await makePage("l2h-tohtml", "one\n")}#L1`);
  await comment(base.page, "Why?");
  await comment(base.page, "Unrelated");
  const shared = await save(base.page);
  const copies = [];
  for (const [button, words] of [["Reply", "Because."], ["Edit", "Why so?"], ["Reply", "Agreed."]]) {
    const { page } = await open(shared);
    await page.locator("#log").getByRole("button", { name: button }).first().click();
    await page.getByRole("textbox", { name: "Comment" }).fill(words);
    await press(page, "Control+Enter");
    copies.unshift(await save(page));
  }
  const merged = await makePage(`l2h-tohtml ${copies.join(" ")}`);
  const { page } = await open(merged);
  const thread = page.locator("#log .card", { hasText: "Why so?" });
  assert.deepEqual(await thread.locator(".words").allTextContents(), ["Why so?", "Because.", "Agreed."]);
  assert.ok((await sh(`l2h-totext --notes ${merged}`)).stdout.endsWith(
    "> Why so?\n\n```text\n1  one\n```\n\n### Answer\n\n> Because.\n\n### Answer\n\n> Agreed.\n",
  ));
  await thread.getByRole("button", { name: "Delete" }).first().click();
  assert.deepEqual((await page.locator("#log .words").allTextContents()).sort(), ["Agreed.", "Because.", "Unrelated"]);
});
