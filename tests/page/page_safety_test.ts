import assert from "node:assert/strict";
import axe from "axe-core";
import type { Page } from "playwright-core";
import {
  browserTests,
  comment,
  examplePage,
  inView,
  lineNumbers,
  makePage,
  ndjson,
  notesIn,
  press,
  row,
  save,
  select,
  shows,
  styleOf,
} from "../support/pages.ts";
import { Live, sh, tempDir, waitFor } from "../support/shell.ts";

const test = browserTests();

const MARKUP = `</script></pre></title></style><img src=x onerror="window.ran=1"><!-- --> &amp; ]]> '"`;

async function assertInert(page: Page) {
  assert.equal(await page.locator("img, body script, body style").count(), 0);
  assert.equal(await page.evaluate("window.ran"), undefined);
}

test("markup stays text in a line, title, file name, label, style, type and comment, also after a save", async (open) => {
  const style =
    `color: red; } body { display: none } ${MARKUP}; background: url(x.png); display: none; position: fixed`;
  const rules = {
    classes: { [MARKUP]: style, plain: "color: blue; background: url(x.png); display: none" },
    rules: [{ match: "onerror", class: MARKUP }, { match: "two", class: "plain" }],
  };
  const name = '<img src=x onerror="window.ran=1">.log';
  const files = { "r.jsonc": JSON.stringify(rules), title: MARKUP, [name]: `${MARKUP}\n`, "two.log": "two\n" };
  let tab = await open(await makePage('l2h-tohtml --rules ./r.jsonc -t "$(cat title)" *.log', undefined, files));
  await select(tab.page, 1);
  await comment(tab.page, MARKUP);
  await press(tab.page, "a", "n");
  await tab.page.keyboard.insertText(MARKUP.slice(0, 60));
  await press(tab.page, "Enter");
  const saved = await save(tab.page);
  const byBrowser = `${tempDir()}/page.html`;
  Deno.writeTextFileSync(byBrowser, await tab.page.content());
  for (const path of [saved, byBrowser, await makePage(`l2h-tohtml ${saved}`)]) {
    tab = await open(path);
    await assertInert(tab.page);
    assert.deepEqual(await tab.lines(), [MARKUP, "two"]);
    const texts = ["h1", ".text", ".words", "[data-facet=class] .name", "[data-facet=src] .name", ".pill .name"]
      .map((selector) => tab.page.locator(selector).first().textContent());
    assert.deepEqual(await Promise.all(texts), [MARKUP, MARKUP, MARKUP, MARKUP, name, MARKUP.slice(0, 60)]);
    assert.ok(await row(tab.page, 2).locator(".text").isVisible());
    assert.equal(await styleOf(tab.page, '[data-line="2"] .text', "color"), "rgb(0, 0, 255)");
    assert.equal((await notesIn(path))[0].text, MARKUP);
  }
});

test("notes and topics that make no sense do not stop the page", async (open) => {
  const topics = {
    page: { title: 7, font: "x;}*{display:none", background: "url(x)" },
    table: { columns: [null, "{", 3], below: "{a:?}" },
    fields: "x",
    types: [1, {}],
    theme: [],
    timing: [{ units: 1 }],
    classes: { a: 1 },
  };
  const notes = [{ id: 1, kind: [], lines: 1e15, text: {}, color: "url(x)", time: "never" }, { kind: "annotation" }];
  const { page } = await open(
    await makePage("l2h-tohtml", ndjson([{ kind: "meta", data: topics }, { text: "still here", notes }])),
  );
  assert.ok(await page.getByText("still here").last().isVisible());
});

test("the security policy forbids a request, and any script but the page's own", async (open) => {
  const tab = await open(await examplePage());
  const violated = await tab.page.evaluate(() =>
    new Promise<string[]>((resolve) => {
      const directives: string[] = [];
      document.addEventListener("securitypolicyviolation", (event) =>
        directives.push(event.effectiveDirective) === 3 && resolve(directives));
      fetch("data:,x").catch(() => {});
      new Image().src = "data:,x";
      document.body.append(Object.assign(document.createElement("script"), { text: "window.ran = 1" }));
    })
  );
  assert.deepEqual(violated.sort(), ["connect-src", "img-src", "script-src-elem"]);
  tab.errors.length = tab.requests.length = 0;
});

test("a page opens while it is written and after kill -9, and says that it is unfinished", async (open) => {
  const path = `${tempDir()}/live.html`;
  await using live = new Live(`l2h-tohtml -o ${path}`);
  await live.write("one\ntwo\n");
  await waitFor("the lines", async () => (await sh(`tail -c 4 ${path}`)).stdout === "two\n");
  const tab = await open(`${path}#L2`);
  await comment(tab.page, "so far");
  await live.write("three\n");
  await waitFor("the line", async () => (await sh(`tail -c 6 ${path}`)).stdout === "three\n");
  live.signal("SIGKILL");
  tab.page.on("dialog", (dialog) => dialog.accept());
  await tab.page.reload();
  await tab.ready();
  const saved = await open(await save(tab.page));
  for (const { page } of [tab, saved]) {
    assert.deepEqual(await page.locator(".text, #log .words").allTextContents(), ["one", "two", "so far", "three"]);
    assert.ok(await page.getByText("This page is unfinished").isVisible());
  }
});

test("a page that is cut off anywhere in its log shows the lines that the commands read", async (open) => {
  const whole = Deno.readFileSync(
    await makePage("l2h-tohtml", ndjson([{ text: "a < é" }, { text: "b", notes: [{ id: "1", text: "x" }] }])),
  );
  const text = new TextDecoder("latin1").decode(whole);
  const start = text.lastIndexOf("<main");
  const path = `${tempDir()}/cut.html`;
  const tab = await open(await examplePage());
  for (
    const [mark, length] of [["<main", 3], ["<pre>", 5], ["<!--", 5], ["&lt;", 2], ["&lt;", 6], ["</pre>", 1], [
      "<aside",
      20,
    ], ["<footer", 4]] as const
  ) {
    Deno.writeFileSync(path, whole.subarray(0, text.indexOf(mark, start) + length));
    await tab.goto(path);
    await tab.ready();
    const shown = (await tab.page.locator(".text").allTextContents()).map((line) => `${line}\n`).join("");
    assert.equal(shown, (await sh(`l2h-totext ${path}`)).stdout, `${length} bytes into ${mark}`);
    assert.ok(await tab.page.getByText("This page is unfinished").isVisible());
  }
});

test("with scripts off the title, the lines and the notes can be read", async (open) => {
  const path = await makePage(
    "l2h-tohtml -t Rack",
    ndjson([{ text: "first <line>" }, { text: "second", notes: [{ id: "1", text: "look" }] }]),
  );
  const { page } = await open(path, { javaScriptEnabled: false });
  for (const words of ["first <line>", "second", "Note on line 2: look"]) {
    assert.ok(await page.getByText(words).isVisible(), words);
  }
  assert.equal(await styleOf(page, "title", "display"), "block");
  const notice = () => page.evaluate("getComputedStyle(document.querySelector('#log'), '::before').content");
  assert.equal(await notice(), "none");
  Deno.truncateSync(path, Deno.statSync(path).size - 50);
  await page.reload();
  assert.match(String(await notice()), /unfinished/);
});

test("an empty log gives a page that says so", async (open) => {
  const { page } = await open(await makePage("l2h-tohtml", ""));
  await press(page, "j", "]", "End", "Control+a", "c", "z", "t", "y", "/", "x", "Enter");
  assert.ok(await page.getByText("This log has no lines.").isVisible());
  assert.equal((await sh(`l2h-totext ${await save(page)}`)).stdout, "");
});

test("printing draws every line, without the controls", async (open) => {
  const { page } = await open(await examplePage(), { colorScheme: "dark" });
  await page.evaluate(() =>
    addEventListener("beforeprint", () => {
      const { dataset } = document.documentElement;
      dataset.printed = `${document.querySelectorAll(".row").length} ${
        getComputedStyle(document.body).backgroundColor
      }`;
    })
  );
  const sheets = (await page.pdf()).toString("latin1").match(/\/Type \/Page\b/g)!.length;
  assert.ok(sheets >= 5 && sheets <= 8, `${sheets} sheets`);
  assert.equal(await page.locator("html").getAttribute("data-printed"), "393 rgb(255, 255, 255)");
  await inView(page, 1);
  await page.emulateMedia({ media: "print" });
  assert.equal(await page.getByRole("searchbox").count(), 0);
});

test("a log too tall for a browser can be scrolled, searched and marked up to its last line", async (open) => {
  const { page } = await open(await makePage("seq -f 'row %.0f' 400000 | l2h-tohtml"));
  const log = page.locator("#log");
  assert.ok(await log.evaluate((it) => it.scrollHeight) < 5_100_000);
  await log.evaluate((it) => it.scrollTop = it.scrollHeight);
  await inView(page, 400000);
  await log.evaluate((it) => it.scrollTop = it.scrollHeight / 2);
  await page.waitForFunction(() =>
    Math.abs(Number(document.querySelector<HTMLElement>(".row")!.dataset.line) - 200000) < 500
  );
  // Each turn of the wheel moves by its own distance, though chunks are drawn and dropped on the way.
  await page.evaluate(() => location.hash = "#L300000");
  await inView(page, 300000);
  const start = (await row(page, 300000).boundingBox())!.y;
  await page.mouse.move(600, 500);
  for (let turn = 1; turn <= 12; turn++) {
    await page.mouse.wheel(0, -540);
    await page.waitForFunction(
      ([line, y]) =>
        Math.abs((document.querySelector(`[data-line="${line}"]`)?.getBoundingClientRect().y ?? 0) - y) < 2,
      [300000 - 30 * turn, start],
    );
  }
  await press(page, "Control+f");
  await page.keyboard.insertText("row 399999");
  await shows(page, ".search .tally", "1 of 1");
  await press(page, "Escape", "a", "0");
  assert.deepEqual(await lineNumbers(page, ".annotated"), [399999]);
});

test("the browser's own find reaches a line that is not drawn", async (open) => {
  const { page } = await open(await makePage("seq -f 'row %.0f' 5000 | l2h-tohtml"));
  assert.ok(await page.evaluate("window.find('row 4321')"));
  await inView(page, 4321);
  await press(page, "a", "0");
  assert.deepEqual(await lineNumbers(page, ".annotated"), [4321]);
});

async function seriousFaults(page: Page) {
  const { violations } = await page.evaluate<axe.AxeResults>(`${axe.source}; axe.run({ resultTypes: ["violations"] })`);
  return violations.filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) => nodes.slice(0, 3).map((node) => `${id}: ${node.html} ${node.failureSummary}`));
}

for (const [colorScheme, width] of [["light", 1400], ["dark", 400]] as const) {
  test(`axe finds nothing serious, ${colorScheme} and ${width} px wide`, async (open) => {
    const script =
      "{ sed -n '3,26p;276,279p;368,393p' $E/boot.ndjson; l2h-log --tag job --level debug 'sent {\"to\":\"10.0.0.1\"}'; } | l2h-tohtml";
    const { page } = await open(`${await makePage(script)}#L6-L9`, { colorScheme, viewport: { width, height: 1600 } });
    await comment(page, "A comment");
    await press(page, "a", "0", "Control+a", "x", "l");
    // On a phone the legend and the units are behind this button.
    if (width < 860) await page.getByRole("button", { name: "Filters and view" }).click();
    await page.locator(".boot > .fold").click();
    await page.getByRole("searchbox").fill("modem");
    await shows(page, ".selected mark", "modem");
    assert.deepEqual(await seriousFaults(page), []);
    assert.equal(await page.evaluate(() => document.querySelector("header")!.scrollWidth), width);
    await press(page, "Escape");
    for (const key of ["c", "a", "n", "?"]) {
      await press(page, key);
      assert.deepEqual(await seriousFaults(page), [], key);
      await press(page, "Escape");
    }
  });
}
