import { formatDuration } from "../../../lib/base/time/duration.ts";
import { tslogStamp } from "../../../lib/base/time/wall_time.ts";
import { counted, withCommas } from "../../../lib/base/text/counted.ts";
import type { Actions, Parts } from "../actions.ts";
import { button, element } from "../element.ts";
import type { Group } from "../log/page_log.ts";
import type { Model } from "../model.ts";
import { actionButton, icon, keepCurrent, pressedWhile } from "./controls.ts";
import { stateBadge } from "./notices.ts";

function lineCount({ log, filter }: Model): string {
  const rowsIn = (isWanted: (group: Group) => boolean): number =>
    log.groups.filter(isWanted).reduce((sum, { count }) => sum + count, 0);
  const [spacers, folded] = [rowsIn(({ kind }) => kind === "spacer"), rowsIn(({ isFolded }) => isFolded)];
  const all = log.size - spacers - folded;
  const shown = filter.count -
    (spacers && log.numbers.filter((number, row) => number === 0 && filter.shown[row]).length);
  return (shown < all ? `${withCommas(shown)} of ` : "") + counted(all, folded > 0 ? "row" : "line");
}

function summary(model: Model, actions: Actions): HTMLElement {
  const { log, filter } = model;
  const lines = button({ class: "link", title: "Go to a line (g)" }, actions.goToLine);
  keepCurrent([filter.changed, filter.extended], () => lines.textContent = lineCount(model));
  const facts = element("span");
  keepCurrent([log.grew], () => {
    if (!log.hasTimes) return;
    const began = log.record(log.times.findIndex((time) => !Number.isNaN(time))).time;
    facts.textContent = ` · ${formatDuration(log.elapsed.most - log.elapsed.least)}` +
      (began ? ` · ${tslogStamp(began).slice(0, 19)}` : "");
  });
  return element("p", "summary", stateBadge(model), lines, facts);
}

/** The count of problems, which opens their list, and the steps between them. */
function problems({ model, switches }: Parts, actions: Actions): HTMLElement {
  const { log, selection, filter, analysis, meta } = model;
  const [dot, count, fresh] = [element("span"), element("span", "tally"), element("b", "fresh")];
  const opener = actionButton("problemList", actions.problemList, dot, count, fresh);
  opener.removeAttribute("aria-label");
  let shown: readonly number[] = [];
  keepCurrent([filter.changed, filter.extended], () => shown = log.problems.filter((row) => filter.shown[row] === 1));
  keepCurrent([filter.changed, filter.extended, selection.changed], () => {
    const place = shown.indexOf(selection.focus ?? -1) + 1;
    count.textContent = (place > 0 ? `${withCommas(place)} of ` : "") + counted(shown.length, "problem");
  });
  analysis.changed.listen(() => {
    const unknown = analysis.check.findings.filter(({ known }) => !known);
    dot.className = unknown.length > 0 ? `dot ${unknown[0].level}` : "";
    fresh.textContent = meta.known ? `${withCommas(unknown.reduce((sum, { count }) => sum + count, 0))} new` : "";
  });
  return element(
    "div",
    "problems joined",
    pressedWhile(opener, switches.changed, () => switches.isOn("problems")),
    actionButton("previousProblem", actions.previousProblem, icon("up")),
    actionButton("nextProblem", actions.nextProblem, icon("down")),
  );
}

/** The title, the search, and the ways to the problems and the notes. */
export function toolbar(parts: Parts, actions: Actions): HTMLElement {
  const { model, searchBox, switches } = parts;
  const { notes } = model;
  const noteCount = element("span", "count");
  const noteList = actionButton(
    "noteList",
    actions.noteList,
    icon("note"),
    element("span", "label", "Notes"),
    noteCount,
  );
  const save = actionButton("save", actions.save, icon("download"), element("span", "label", "Download"));
  const options = button({ class: "more", "aria-label": "Filters and view" }, actions.options, icon("options"));
  keepCurrent([notes.changed], () => {
    noteCount.textContent = notes.all.length > 0 ? withCommas(notes.all.length) : "";
    save.classList.toggle("primary", notes.isUnsaved);
  });
  return element(
    "div",
    "toolbar",
    element("div", "heading", element("h1", { title: model.title }, model.title || "Log"), summary(model, actions)),
    element("div", "finders", searchBox.element(actions), problems(parts, actions)),
    element(
      "div",
      "tools",
      pressedWhile(noteList, switches.changed, () => switches.isOn("notes")),
      save,
      pressedWhile(options, switches.changed, () => switches.isOn("options")),
    ),
  );
}
