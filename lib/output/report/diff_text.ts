/** The report of l2h-diff. */
import { formatDuration } from "../../base/time/duration.ts";
import { BOLD, FAINT, ReportLayout, type ReportOptions, styleOf } from "../layout/report_layout.ts";
import type { Style } from "../../record/terminal/style.ts";
import type { Change, Comparison, LoneUnit } from "../../analyse/diff/comparison.ts";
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

const DELTA_COLUMNS = 11;
const INDENT = " ".repeat(DELTA_COLUMNS);
const MAX_NOISE = 3;
const SLOWER: Style = styleOf("levels", "error");
const FASTER: Style = { fg: 2, bold: true };

function deltaCell(page: ReportLayout, delta: number, standsOut: boolean): string {
  return page.paint(signed(delta).padStart(DELTA_COLUMNS), standsOut ? (delta > 0 ? SLOWER : FASTER) : {});
}

function writeChange(page: ReportLayout, change: Change, standsOut: boolean): void {
  const lines = change.kind === "wait" ? change.lines! : [];
  const figures = `${figure(change, "before")} → ${figure(change, "after")}${lines[0] ? `, in ${lines[0].file}` : ""}`;
  const title = page.paint(titleOf(change), standsOut && !change.within ? BOLD : {});
  page.row(`${deltaCell(page, change.delta, standsOut)}  ${title}  ${page.paint(figures, FAINT)}`);
  for (const line of lines) page.row(INDENT + page.quote(line));
}

function writeStages(page: ReportLayout, comparison: Comparison): void {
  const { stages, knowsNoise } = comparison;
  if (stages.length === 0) return;
  page.heading("Stages", knowsNoise ? " (medians, and their spread)" : "");
  const rows = stages.map((change) => [change.name, figure(change, "before"), figure(change, "after")]);
  const [name, before, after] = [0, 1, 2].map((column) => Math.max(...rows.map((row) => row[column].length)));
  for (const [at, change] of stages.entries()) {
    const cells = `  ${rows[at][0].padEnd(name)}  ${rows[at][1].padStart(before)} → ${rows[at][2].padStart(after)}`;
    page.row(`${page.paint(cells)}${deltaCell(page, change.delta, change.clear)}  ${verdictOf(change, comparison)}`);
  }
}

function writeList<Item>(page: ReportLayout, title: string, items: readonly Item[], write: (item: Item) => void): void {
  if (items.length === 0) return;
  page.heading(title);
  for (const item of items.slice(0, page.top)) write(item);
  page.more(items.length - page.top);
}

/** A changed outcome comes first, then the times that stand out, the stages, the noise, and the lines that came or went. */
export function diffText(comparison: Comparison, options: ReportOptions): string {
  const page = new ReportLayout(options);
  const news = outcomeNews(comparison);
  if (news !== undefined) {
    page.prose(news.sentence, "", (line) => page.paint(line, BOLD));
    for (const [side, line] of news.lines) {
      page.row(
        `  ${side.padEnd(6)}${page.quote(line, side === "after" ? SLOWER : {})}  ${page.paint(line.file, FAINT)}`,
      );
    }
    page.row("");
  }
  page.prose(describeSide(comparison, "before"), `${page.paint("Before", BOLD)}  `);
  page.prose(describeSide(comparison, "after"), `${page.paint("After", BOLD)}   `);
  for (const note of [...comparison.notes, calmVerdict(comparison)]) {
    if (note === undefined) continue;
    page.row("");
    page.prose(note);
  }
  for (const [title, changes] of timeSections(comparison)) {
    writeList(page, title, changes, (change) => writeChange(page, change, true));
  }
  writeStages(page, comparison);
  const noise = comparison.noise.filter(({ kind }) => kind === "unit" || kind === "wait").slice(0, MAX_NOISE);
  const noiseTitle = comparison.knowsNoise
    ? "Noise: large, but the runs vary as much"
    : "Large, but similar things moved as much";
  writeList(page, noiseTitle, noise, (change) => writeChange(page, change, false));

  const writeUnit = ({ name, seconds }: LoneUnit): void =>
    page.row(`${formatDuration(seconds).padStart(DELTA_COLUMNS)}  ${page.paint(name)}`);
  for (const [title, units] of unitSections(comparison)) writeList(page, title, units, writeUnit);
  const sections = lineSections(comparison);
  for (const [title, side, lines] of sections) {
    writeList(page, title, lines, (line) => {
      const frequency = frequencyOf(line, comparison.files[side].length);
      const text = frequency ? `(${frequency}) ${line.text}` : line.text;
      page.row(`    ${side === "after" ? "+" : "-"}${page.quote({ ...line, text }, styleOf("levels", line.level))}`);
    });
  }
  if (sections.every(([, , lines]) => lines.length === 0)) page.row("\nNo lines came or went.");
  return page.toString();
}
