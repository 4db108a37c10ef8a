/** A comparison as one standalone page, with no script: the findings, then a run of each side, line by line. */
import style from "../../../templates/diff.css" with { type: "text" };
import { formatDuration } from "../../base/time/duration.ts";
import { escapeText } from "../../record/page/markup.ts";
import { paletteCss } from "../page/theme_css.ts";
import type { Change, Comparison, LineRef, LoneUnit, Sides } from "../../analyse/diff/comparison.ts";
import type { Run } from "../../analyse/diff/compared_log.ts";
import { type Row, sideBySide } from "./side_by_side.ts";
import { mapSides, type Side, SIDES } from "../../analyse/diff/sides.ts";
import {
  calmVerdict,
  describeSide,
  figure,
  frequencyOf,
  lineSections,
  outcomeNews,
  signed,
  timeSections,
  titleOf,
  unitSections,
  verdictOf,
} from "./diff_wording.ts";

/** The browser lays out only the chunks in view. */
const CHUNK_ROWS = 200;
/** A smaller difference in the time to a line is not marked. */
const LEAST_DELTA = 0.1;

function directionOf(delta: number): string {
  return delta > 0 ? "slower" : "faster";
}

/** Writes one page. It notes which lines the findings link to, so that only those need an id. */
class DiffPage {
  readonly #targets = new Set<string>();

  constructor(readonly comparison: Comparison, readonly shown: Sides<Run>, readonly top: number) {}

  findings(): string {
    const { comparison } = this;
    const notes = [...comparison.notes, calmVerdict(comparison)].filter((note) => note !== undefined);
    const unit = ({ name, seconds }: LoneUnit): string =>
      `<tr><td class="figure">${formatDuration(seconds)}<td>${escapeText(name)}`;
    const news = outcomeNews(comparison);
    return [
      this.#list(
        escapeText(news?.sentence ?? ""),
        news?.lines ?? [],
        ([side, line]) => `<tr><td class="figure">${side}<td class="error">${this.#quote(line, side)}`,
      ) || (news ? `<h2>${escapeText(news.sentence)}</h2>` : ""),
      ...SIDES.map((side) => `<p><b>${side}</b> ${escapeText(describeSide(comparison, side))}</p>`),
      ...notes.map((note) => `<p class="note">${escapeText(note)}</p>`),
      ...timeSections(comparison).map(([title, changes]) => this.#list(title, changes, (one) => this.#change(one))),
      this.#list("Stages", comparison.stages, (change) => this.#stage(change), Infinity),
      ...unitSections(comparison).map(([title, units]) => this.#list(title, units, unit)),
      ...lineSections(comparison).map(([title, side, lines]) =>
        this.#list(title, lines, (line) => {
          const frequency = frequencyOf(line, comparison.files[side].length);
          return `<tr><td class="${line.level ?? ""}">${this.#quote(line, side)}<td class="figure">${frequency}`;
        })
      ),
    ].join("\n");
  }

  /** Call it after `findings`. */
  *lines(): Generator<string> {
    const [before, after] = SIDES.map((side) => {
      const { file, boot } = this.shown[side];
      const which = `${(boot.boot ?? 1) > 1 ? `, boot ${boot.boot}` : ""}`;
      const typical = this.comparison.runs[side] > 1 ? " (the most typical run)" : "";
      return `<span><b>${side}</b> ${escapeText(file)}${which}${typical}</span>`;
    });
    yield `<h2>Side by side</h2>
<input type="checkbox" id="only"><label for="only">Show only the differences</label>
<span class="legend"><span class="gone">− gone</span> <span class="new">+ new</span> <span class="moved">↕ moved</span>
The middle column says how much longer it took to get to that line.</span>
<div id="lines"><header>${before}${after}</header>`;
    const rows = sideBySide(mapSides(this.shown, ({ lines }) => lines));
    while (true) {
      const chunk = Array.from({ length: CHUNK_ROWS }, () => rows.next().value).filter((row) => row !== undefined);
      if (chunk.length === 0) return yield "</div>";
      yield `<div class="chunk">${chunk.map((row) => this.#row(row)).join("\n")}</div>`;
    }
  }

  #list<Item>(title: string, items: readonly Item[], row: (item: Item) => string, top: number = this.top): string {
    if (items.length === 0) return "";
    const more = items.length > top ? `<p class="more">and ${items.length - top} more</p>` : "";
    return `<section><h2>${title}</h2><table>${items.slice(0, top).map(row).join("\n")}</table>${more}</section>`;
  }

  /** Text that leads to a line, if that line is in the run that is shown. */
  #link(html: string, line: LineRef | undefined, side: Side): string {
    const { file, lines } = this.shown[side];
    if (
      line?.file !== file || !lines.some(({ n, message }) => n === line.n && line.text.includes(message.slice(-40)))
    ) return html;
    this.#targets.add(`${side}-${line.n}`);
    return `<a href="#${side}-${line.n}">${html}</a>`;
  }

  #quote(line: LineRef, side: Side): string {
    return `<code>${this.#link(escapeText(line.text), line, side)}</code>`;
  }

  #change(change: Change): string {
    const side = change.delta > 0 ? "after" : "before";
    const title = this.#link(escapeText(titleOf(change)), change.lines?.[0], side);
    const lines = change.kind === "wait" ? change.lines!.map((line) => this.#quote(line, side)).join("") : "";
    return `<tr><td class="figure ${directionOf(change.delta)}">${signed(change.delta)}<td>${title}${lines}` +
      `<td class="figure">${figure(change, "before")} → ${figure(change, "after")}`;
  }

  #stage(change: Change): string {
    const longest = Math.max(...this.comparison.stages.flatMap(({ before, after }) => [before, after])) || 1;
    const bars = SIDES.map((side) =>
      `<i class="${side}" style="width:${(100 * change[side] / longest).toFixed(1)}%"></i>`
    );
    return `<tr><td class="figure ${change.clear ? directionOf(change.delta) : ""}">${signed(change.delta)}` +
      `<td>${escapeText(change.name)}<td class="bars">${bars.join("")}` +
      `<td class="figure">${figure(change, "before")} → ${figure(change, "after")}<td>${
        verdictOf(change, this.comparison)
      }`;
  }

  #row(row: Row): string {
    const [before, after] = SIDES.map((side) => {
      const line = row[side];
      if (line === undefined) return "";
      const time = line.t === undefined ? "" : (line.t - (this.shown[side].boot.origin ?? 0)).toFixed(3);
      const id = this.#targets.delete(`${side}-${line.n}`) ? ` id="${side}-${line.n}"` : "";
      const gutter = String(line.n).padStart(6) + time.padStart(10);
      return `<span class="${side} ${line.level ?? ""}" data-at="${gutter}"${id}>${escapeText(line.message)}</span>`;
    });
    const { delta = 0, isMoved } = row;
    const [kind, middle] = !row.before || !row.after
      ? (isMoved ? ["moved", "↕"] : row.after ? ["new", "+"] : ["gone", "−"])
      : (Math.abs(delta) >= LEAST_DELTA ? ["timed", signed(delta)] : ["same", ""]);
    const mark = middle && `<em${kind === "timed" ? ` class="${directionOf(delta)}"` : ""}>${middle}</em>`;
    return `<p class="${kind}">${before}${mark}${after}</p>`;
  }
}

/** The page, in pieces. `shown` are the two runs to set side by side, and each list of findings has at most `top` entries. */
export function* diffHtml(comparison: Comparison, shown: Sides<Run>, top: number): Generator<string> {
  const page = new DiffPage(comparison, shown, top);
  const palette = `:root{${paletteCss("light")}}@media (prefers-color-scheme:dark){:root{${paletteCss("dark")}}}`;
  yield `<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeText(`${shown.before.file} against ${shown.after.file}`)}</title>
<style>${palette}${style}</style></head>
<body><main><h1>What changed</h1>
${page.findings()}
`;
  yield* page.lines();
  yield "</main></body></html>\n";
}
