import { isBad } from "../../../lib/analyse/check/log_check.ts";
import type { Boot } from "../../../lib/analyse/profile/boot_profile.ts";
import { timingNote } from "../../../lib/analyse/profile/timing_note.ts";
import { counted, withCommas } from "../../../lib/base/text/counted.ts";
import { formatDuration } from "../../../lib/base/time/duration.ts";
import { bootTimes, endingLine } from "../../../lib/output/page/answer.ts";
import { bootNoun } from "../../../lib/output/report/boot_title.ts";
import { button, element, fill } from "../element.ts";
import type { Rows } from "../log/page_log.ts";
import type { Model } from "../model.ts";
import type { Navigator } from "../navigator.ts";
import type { Viewport } from "../view/viewport.ts";
import { BootBar } from "./boot_bar.ts";
import { BootChart, type ChartedBoot } from "./boot_chart.ts";
import { waits } from "./waits.ts";
import { waterfall } from "./waterfall.ts";

function totalOf({ total, atLeast }: Boot): string | undefined {
  return total ? `${atLeast ? "≥ " : ""}${formatDuration(total)}` : undefined;
}

/** `Boot 2`, or where there are several sources, `ttyUSB1 2`. */
function namesOf(boots: readonly Boot[]): string[] {
  const noun = bootNoun(boots);
  const hasSources = boots.some((boot) => boot.src !== boots[0].src);
  const counts = new Map<string | undefined, number>();
  return boots.map(({ src }) => {
    const ordinal = counts.set(src, (counts.get(src) ?? 0) + 1).get(src)!;
    if (hasSources && src) return ordinal > 1 ? `${src} ${ordinal}` : src;
    return boots.length > 1 ? `${noun} ${ordinal}` : noun;
  });
}

/** The bar of one boot. Where there are several, it is that of the boot in view, under a chart of them all. */
export class Timeline {
  readonly element: HTMLElement;
  readonly #model: Model;
  readonly #navigator: Navigator;
  readonly #viewport: Viewport;
  readonly #chart = new BootChart((at) => this.#goToBoot(at));
  readonly #chartName = element("div", "boot-name");
  readonly #chartRow = element("div", { class: "boot", hidden: true }, this.#chartName, this.#chart.element);
  readonly #detail = element("div", {}, element("p", "hint waiting", "Measuring…"));
  readonly #unmeasured = element("p", { class: "hint unmeasured", hidden: true });
  #names: readonly string[] = [];
  #picked = 0;
  #bar: BootBar | undefined;
  #showsUnits = false;

  constructor(model: Model, navigator: Navigator, viewport: Viewport) {
    this.#model = model;
    this.#navigator = navigator;
    this.#viewport = viewport;
    const parts = [this.#chartRow, this.#detail, this.#unmeasured];
    this.element = element("section", { class: "timeline", "aria-label": "Timeline" }, ...parts);
    model.analysis.changed.listen(() => this.#show());
    model.notes.changed.listen(() => this.#bar?.showNotes());
    viewport.moved.listen(() => this.#followView());
  }

  #show(): void {
    const { boots, omittedBoots } = this.#model.analysis.profile;
    this.#names = namesOf(boots);
    this.element.hidden = boots.length === 0;
    this.#chartRow.hidden = boots.length < 2;
    this.#unmeasured.textContent = `Only the first ${withCommas(boots.length)} boots are measured.`;
    if (boots.length === 0) return;
    if (boots.length > 1) {
      this.#chart.show(boots.map((boot, at) => this.#charted(boot, at)));
      // The chart has no axis, so its name gives the scale.
      const times = bootTimes(boots.flatMap(({ check }) => check ?? []));
      const more = omittedBoots > 0
        ? element("small", {}, `of ${withCommas(boots.length + omittedBoots)}`)
        : times && element("small", { class: "times", title: `The boots that came up took ${times}.` }, times);
      fill(this.#chartName, [element("span", {}, counted(boots.length, bootNoun(boots).toLowerCase())), more]);
    }
    this.#pick(Math.min(this.#picked, boots.length - 1));
    this.#followView();
  }

  #charted(boot: Boot, at: number): ChartedBoot {
    const outcome = this.#model.analysis.checkOf(boot)?.outcome;
    const [name, total] = [this.#names[at], totalOf(boot)];
    return {
      boot,
      outcome,
      isBad: isBad(outcome ?? null),
      words: [name, outcome, total].filter(Boolean).join(", "),
      caption: [name.replace(/^Boot /, ""), [outcome, total].filter(Boolean).map((part) => ` · ${part}`).join("")],
    };
  }

  /** Goes to where a boot went wrong, or else to its start. */
  #goToBoot(at: number): void {
    const { analysis } = this.#model;
    const boot = analysis.profile.boots[at];
    const check = analysis.checkOf(boot);
    this.#pick(at);
    this.#navigator.goTo(analysis.rowOf(check && isBad(check.outcome) ? endingLine(check) : boot.first));
  }

  #followView(): void {
    const { boots, omittedBoots } = this.#model.analysis.profile;
    const view = this.#bar && this.#viewport.rowsInView();
    // The last measured boot's bar must not stand over the lines of another.
    this.#detail.hidden = omittedBoots > 0 && view !== undefined && view.first > boots.at(-1)!.last.index;
    this.#unmeasured.hidden = !this.#detail.hidden;
    this.element.classList.toggle("beyond", this.#detail.hidden);
    const wanted = view && boots.length > 1 ? this.#bootIn(view) : undefined;
    if (wanted !== undefined && wanted !== boots[this.#picked]) this.#pick(boots.indexOf(wanted));
    this.#bar?.showWindow(view);
  }

  /** The boot of the selected line or of the cause, if one is in view, or else that of the line where the eye is. */
  #bootIn({ first, last }: Rows): Boot | undefined {
    const { analysis, selection } = this.#model;
    const marked = [selection.focus, analysis.cause].find((row) => row !== undefined && row >= first && row <= last);
    if (marked !== undefined) return analysis.bootAt(marked);
    const row = this.#viewport.isFollowing ? last : first === 0 ? 0 : first + Math.floor((last - first) / 3);
    // The lines of several sources alternate, and the bar must not.
    const sameSource = analysis.bootAt(row, analysis.profile.boots[this.#picked].src ?? "");
    return sameSource!.last.index < first ? analysis.bootAt(row) : sameSource;
  }

  #pick(at: number): void {
    const { log, analysis } = this.#model;
    const { boots } = analysis.profile;
    const boot = boots[this.#picked = at];
    const goTo = this.#navigator.goTo.bind(this.#navigator);
    const bar = this.#bar = new BootBar(this.#model, boot, goTo);
    const units = (): HTMLElement => waterfall(boot, bar.scale.isByTime ? bar.scale.end : 1, goTo);
    const toggle = button({ class: "fold", title: "Show the units as a waterfall" }, () => {
      this.#showsUnits = !this.#showsUnits;
      showUnits();
    }, counted(boot.unitCount, "unit"));
    const row = element("div", "boot", this.#label(boot, bar), bar.element, boot.units.length > 0 && toggle);
    const showUnits = (): void => {
      toggle.setAttribute("aria-expanded", String(this.#showsUnits));
      row.querySelector(".waterfall")?.remove();
      if (this.#showsUnits && boot.units.length > 0) row.append(units());
    };
    showUnits();
    fill(this.#detail, [row, boots.length === 1 && waits(log, boot, goTo)]);
    this.#chart.mark(at);
  }

  #label(boot: Boot, bar: BootBar): HTMLElement {
    const outcome = this.#model.analysis.checkOf(boot)?.outcome;
    const [name, total] = [this.#names[this.#picked], totalOf(boot)];
    const measured = boot.endedBy === "prompt" ? "to the prompt" : "to the last line";
    const notes = [
      total && `${name}: ${total} ${measured}.`,
      timingNote(boot),
      !bar.scale.isByTime && "The widths in the bar stand for numbers of lines, and not for time.",
    ];
    return element(
      "div",
      { class: `boot-name outcome-${outcome ?? "none"}`, title: notes.filter(Boolean).join("\n") },
      element("span", {}, name),
      outcome !== undefined && outcome !== "booted" && element("b", "outcome", outcome),
      element(
        "small",
        {},
        element("b", {}, total),
        !bar.scale.isByTime && element("i", {}, total ? ", by lines" : "by lines"),
      ),
    );
  }
}
