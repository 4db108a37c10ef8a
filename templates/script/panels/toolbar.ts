import { formatDuration } from "../../../lib/base/time/duration.ts";
import { tslogStamp } from "../../../lib/base/time/wall_time.ts";
import { counted, withCommas } from "../../../lib/base/text/counted.ts";
import type { Actions, Parts } from "../actions.ts";
import { button, type Child, element } from "../element.ts";
import type { ActionName } from "../keys.ts";
import type { TimeMode } from "../log/time_column.ts";
import type { Model } from "../model.ts";
import type { SwitchName } from "../switches.ts";
import { actionButton, icon, keepCurrent, pressedWhile } from "./controls.ts";

const TIME_MODES: Readonly<Record<TimeMode, readonly [label: string, tip: string]>> = {
  elapsed: ["Elapsed", "Time since the start, or since the line that was made zero (t)"],
  delta: ["Delta", "Time since the line before (t)"],
  clock: ["Clock", "Wall clock, or else the line's own stamp (t)"],
};

function summary({ log, filter }: Model, actions: Actions): HTMLElement {
  const lines = button({ class: "link", title: "Go to a line (g)" }, actions.goToLine);
  const spacers = log.groups.filter(({ kind }) => kind === "spacer").reduce((sum, { count }) => sum + count, 0);
  const shown = (): number =>
    filter.count - (spacers && log.numbers.filter((number, row) => number === 0 && filter.shown[row]).length);
  const all = shown();
  keepCurrent([filter.changed], () => {
    lines.textContent = (shown() < all ? `${withCommas(shown())} of ` : "") +
      counted(all, all + spacers < log.size ? "row" : "line");
  });
  const firstTimed = log.times.findIndex((time) => !Number.isNaN(time));
  const began = firstTimed < 0 ? undefined : log.record(firstTimed).time;
  const facts = [
    log.hasTimes && formatDuration(log.elapsed.most - log.elapsed.least),
    began && tslogStamp(began).slice(0, 19),
  ];
  return element("p", "summary", lines, facts.filter(Boolean).map((fact) => ` · ${fact}`).join(""));
}

function timeModes({ time, log }: Model): Child {
  keepCurrent([time.changed], () => log.root.style.setProperty("--time-width", `${time.width && time.width + 1}ch`));
  const modes = time.modes.map((mode) => {
    const [label, title] = TIME_MODES[mode];
    return pressedWhile(button({ title }, () => time.setMode(mode), label), time.changed, () => time.mode === mode);
  });
  return modes.length > 1 && element("div", { class: "joined", role: "group", "aria-label": "Time column" }, ...modes);
}

function problems({ log, selection, filter }: Model, actions: Actions): Child {
  const count = element("span", "tally");
  let shown: readonly number[] = [];
  keepCurrent([filter.changed], () => shown = log.problems.filter((row) => filter.shown[row] === 1));
  keepCurrent([filter.changed, selection.changed], () => {
    const place = shown.indexOf(selection.focus ?? -1) + 1;
    count.textContent = (place > 0 ? `${withCommas(place)} of ` : "") + counted(shown.length, "problem");
  });
  return log.problems.length > 0 && element(
    "div",
    "joined",
    count,
    actionButton("previousProblem", actions.previousProblem, icon("up")),
    actionButton("nextProblem", actions.nextProblem, icon("down")),
  );
}

/** The title, and a button for all that is no action on a selection. */
export function toolbar({ model, searchBox, switches }: Parts, actions: Actions): HTMLElement {
  const { notes } = model;
  const plain = (name: ActionName, ...content: Child[]): HTMLButtonElement =>
    actionButton(name, actions[name], ...content);
  const toggle = (made: HTMLButtonElement, name: SwitchName): HTMLElement =>
    pressedWhile(made, switches.changed, () => switches.isOn(name));
  const noteCount = element("span", "count");
  const save = plain("save", icon("download"), element("span", "label", "Download"));
  keepCurrent([notes.changed], () => {
    noteCount.textContent = notes.all.length > 0 ? withCommas(notes.all.length) : "";
    save.classList.toggle("primary", notes.isUnsaved);
  });
  return element(
    "div",
    "toolbar",
    element("div", "heading", element("h1", { title: model.title }, model.title || "Log"), summary(model, actions)),
    searchBox.element(actions),
    element(
      "div",
      "tools",
      problems(model, actions),
      timeModes(model),
      toggle(plain("wrap", icon("wrap")), "wrap"),
      toggle(plain("timeline", icon("timeline")), "timeline"),
    ),
    element(
      "div",
      "tools main-tools",
      toggle(plain("noteList", icon("note"), element("span", "label", "Notes"), noteCount), "notes"),
      save,
      plain("scheme", icon("scheme")),
      plain("help", icon("help")),
    ),
  );
}
