import { formatDuration } from "../../../lib/base/time/duration.ts";
import { bootNoun } from "../../../lib/output/report/boot_title.ts";
import { counted, withCommas } from "../../../lib/base/text/counted.ts";
import { messageOf } from "../../../lib/analyse/lines/message.ts";
import type { Boot, Profile } from "../../../lib/analyse/profile/boot_profile.ts";
import { timingNote } from "../../../lib/analyse/profile/timing_note.ts";
import { button, element, fill } from "../element.ts";
import type { Model } from "../model.ts";
import type { Navigator } from "../navigator.ts";
import type { Viewport } from "../view/viewport.ts";
import { BootBar } from "./boot_bar.ts";
import { waterfall } from "./waterfall.ts";

const BOOTS_AT_ONCE = 30;
const LISTED_GAPS = 5;
const QUOTED_CHARACTERS = 200;
/** Bars share one scale, so that boots can be compared, but none gets too short to read. */
const LEAST_WIDTH = 0.35;

/** A bar for each boot, and the longest waits of all. */
export class Timeline {
  readonly element: HTMLElement = element("section", { class: "timeline", "aria-label": "Timeline" });
  readonly #model: Model;
  readonly #navigator: Navigator;
  readonly #viewport: Viewport;
  readonly #bars: BootBar[] = [];

  constructor(model: Model, navigator: Navigator, viewport: Viewport) {
    this.#model = model;
    this.#navigator = navigator;
    this.#viewport = viewport;
    this.element.append(element("p", "hint waiting", "Measuring…"));
    model.notes.changed.listen(() => this.#bars.forEach((bar) => bar.showNotes()));
    viewport.moved.listen(() => this.#showWindow());
  }

  show(profile: Profile): void {
    const list = element("div", "boots");
    this.#addBoots(list, profile);
    fill(this.element, profile.boots.length === 0 ? [] : [list, this.#gaps(profile.boots)]);
    this.#showWindow();
  }

  #showWindow(): void {
    const rows = this.#bars.length > 0 ? this.#viewport.rowsInView() : undefined;
    for (const bar of this.#bars) bar.showWindow(rows);
  }

  #addBoots(list: HTMLElement, profile: Profile): void {
    const { boots, omittedBoots } = profile;
    const longest = Math.max(...boots.map((boot) => boot.total ?? 0));
    const hasSources = boots.some((boot) => boot.src !== boots[0].src);
    for (const boot of boots.slice(this.#bars.length, this.#bars.length + BOOTS_AT_ONCE)) {
      const ordinal = boots.filter((other) => other.src === boot.src && other.first.index <= boot.first.index).length;
      const name = boots.length > 1 ? `${bootNoun(boots)} ${ordinal}` : bootNoun(boots);
      list.append(
        this.#boot(boot, hasSources && boot.src ? `${boot.src}${ordinal > 1 ? ` ${ordinal}` : ""}` : name, longest),
      );
    }
    const left = boots.length - this.#bars.length;
    if (left > 0) {
      const more = button(
        { class: "link" },
        () => (more.remove(), this.#addBoots(list, profile)),
        `${withCommas(left)} more…`,
      );
      list.append(more);
    } else if (omittedBoots > 0) {
      list.append(element("p", "hint", `${counted(omittedBoots, "more boot")} not measured.`));
    }
  }

  #boot(boot: Boot, name: string, longest: number): HTMLElement {
    const bar = new BootBar(this.#model, boot, (rows) => this.#navigator.goTo(rows));
    this.#bars.push(bar);
    const { isByTime, end } = bar.scale;
    const width = isByTime ? Math.max(LEAST_WIDTH, (boot.total ?? 0) / longest) : 1;
    bar.element.style.width = `${100 * width}%`;
    const total = boot.total ? `${boot.atLeast ? "≥ " : ""}${formatDuration(boot.total)}` : undefined;
    const measured = boot.endedBy === "prompt" ? "to the prompt" : "to the last line";
    const label = element(
      "div",
      {
        class: "boot-name",
        title: [total && `${name}: ${total} ${measured}.`, timingNote(boot)].filter(Boolean).join("\n"),
      },
      element("span", {}, name),
      element("b", {}, total),
      !isByTime && element("small", {}, "by lines"),
    );
    const row = element("div", "boot", label, element("div", "room", bar.element));
    if (boot.units.length === 0) return row;
    let units: HTMLElement | undefined;
    const toggle = button({ class: "fold", "aria-expanded": "false", title: "Show the units as a waterfall" }, () => {
      if (units === undefined) {
        units = waterfall(boot, isByTime ? end * width : 1, (row) => this.#navigator.goTo(row));
        row.append(units);
      } else units.hidden = !units.hidden;
      toggle.setAttribute("aria-expanded", String(!units.hidden));
    }, counted(boot.unitCount, "unit"));
    row.append(toggle);
    return row;
  }

  #gaps(boots: readonly Boot[]): HTMLElement | undefined {
    const gaps = boots.flatMap((boot) => boot.gaps).sort((a, b) => b.seconds - a.seconds).slice(0, LISTED_GAPS);
    if (gaps.length === 0) return undefined;
    const entries = gaps.map((gap) => {
      const words = messageOf(this.#model.log.record((gap.textBefore ?? gap).index)).slice(0, QUOTED_CHARACTERS);
      const title = `${gap.open ? "During" : "After"} line ${this.#model.log.numbers[gap.index]}: ${words}`;
      return button(
        { title },
        () => this.#navigator.goTo(gap.index),
        element("b", {}, formatDuration(gap.seconds)),
        " ",
        element("span", {}, words),
      );
    });
    return element("div", "waits", element("span", "caption", "Longest waits"), ...entries);
  }
}
