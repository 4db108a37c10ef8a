import type { Actions, Parts } from "../actions.ts";
import { button, element } from "../element.ts";
import type { TimeMode } from "../log/time_column.ts";
import type { Model } from "../model.ts";
import { actionButton, icon, keepCurrent, pressedWhile } from "./controls.ts";
import { legend } from "./legend.ts";

const TIME_MODES: Readonly<Record<TimeMode, readonly [label: string, tip: string]>> = {
  elapsed: ["Elapsed", "Time since the start, or since the line that was made zero (t)"],
  delta: ["Delta", "Time since the line before (t)"],
  clock: ["Clock", "Wall clock, or else the line's own stamp (t)"],
};

function timeModes({ time, log }: Model): HTMLElement {
  const modes = Object.keys(TIME_MODES) as TimeMode[];
  const buttons = modes.map((mode) => {
    const [label, title] = TIME_MODES[mode];
    return pressedWhile(button({ title }, () => time.setMode(mode), label), time.changed, () => time.mode === mode);
  });
  const group = element("div", { class: "tools", role: "group", "aria-label": "Time column" }, ...buttons);
  keepCurrent([time.changed, log.grew], () => {
    log.root.style.setProperty("--time-width", `${time.width && time.width + 1}ch`);
    group.hidden = time.modes.length < 2;
  });
  return group;
}

/** The legend, and how the lines are shown. A small screen has this row only on request. */
export function viewOptions({ model, switches }: Parts, actions: Actions): HTMLElement {
  const toggles = (["wrap", "timeline"] as const).map((name) =>
    pressedWhile(actionButton(name, actions[name], icon(name)), switches.changed, () => switches.isOn(name))
  );
  const others = (["scheme", "help"] as const).map((name) => actionButton(name, actions[name], icon(name)));
  return element("div", "options", legend(model), timeModes(model), element("div", "tools", ...toggles, ...others));
}
