import { ANSWER_ID } from "../../../lib/record/page/answer_slot.ts";
import { metaMarkup, noteMarkup, PAGE_END, parseObject } from "../../../lib/record/page/markup.ts";
import { LIVE_POLICY, pageHead } from "../../../lib/output/page/page_head.ts";
import { element } from "../element.ts";
import type { Model } from "../model.ts";

/** Taken as the script starts, before an extension can add styles of its own. */
const ASSETS = {
  script: document.currentScript?.textContent ?? "",
  style: document.currentScript?.previousElementSibling?.textContent ?? "",
  policy: document.querySelector<HTMLMetaElement>("meta[http-equiv=Content-Security-Policy]")?.content
    .replace(LIVE_POLICY, "") ?? "",
};
const TITLE = document.querySelector("title")?.textContent ?? "";

/** The page as the writer would make it of these lines and notes. A page that was cut off stays unfinished. */
function pageParts({ log, notes }: Model): string[] {
  const parts = [pageHead(TITLE, ASSETS, document.getElementById(ANSWER_ID)?.innerHTML.trim())];
  let chunks = 0;
  let written = 0;
  for (const child of log.root.children) {
    const chunk = log.chunks[chunks];
    if (child instanceof HTMLDataElement) parts.push(metaMarkup(parseObject(child.value) ?? {}));
    if (child !== chunk?.source) continue;
    for (; notes.all[written]?.row < chunk.end; written++) {
      const { row, note } = notes.all[written];
      parts.push(noteMarkup(note, row - chunk.start, log.numbers[row]));
    }
    parts.push(chunk.markup());
    chunks++;
  }
  return log.isFinished ? [...parts, PAGE_END] : parts;
}

function fileName(title: string): string {
  const last = location.pathname.replace(/.*\//, "");
  if (!/\.html?$/i.test(last)) return `${title.replace(/[^\p{L}\p{N}.-]+/gu, "-").slice(0, 80) || "log"}.html`;
  try {
    return decodeURIComponent(last);
  } catch {
    return last;
  }
}

/** Downloads the page, under the name that it has, and returns that name. */
export function savePage(model: Model): string {
  const href = URL.createObjectURL(new Blob(pageParts(model), { type: "text/html" }));
  const name = fileName(model.title);
  element("a", { href, download: name }).click();
  // The browser may first ask where to put it.
  setTimeout(() => URL.revokeObjectURL(href), 600_000);
  model.notes.markSaved();
  return name;
}
