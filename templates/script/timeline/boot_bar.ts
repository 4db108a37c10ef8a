import { formatDuration } from "../../../lib/base/time/duration.ts";
import { counted } from "../../../lib/base/text/counted.ts";
import type { Boot } from "../../../lib/analyse/profile/boot_profile.ts";
import { button, element, fill } from "../element.ts";
import { firstWhere } from "../first_where.ts";
import type { Rows } from "../log/page_log.ts";
import type { Model } from "../model.ts";
import { colourOf } from "../notes/note_store.ts";
import { activity } from "./activity.ts";
import { BootScale, place } from "./boot_scale.ts";

/** Problems closer together than one in this many make one tick. */
const TICK_PLACES = 300;
const SEVERITY: readonly string[] = ["warn", "error", "fatal"];
const MOST_TIP = 120;

/** One boot: its stages, a lane of ticks under them, and a mark for the lines in view. */
export class BootBar {
  readonly element: HTMLElement;
  readonly scale: BootScale;
  readonly #model: Model;
  readonly #boot: Boot;
  readonly #goTo: (rows: number | Rows) => void;
  readonly #noteTicks = element("span");
  readonly #window = element("span", "window");

  constructor(model: Model, boot: Boot, goTo: (rows: number | Rows) => void) {
    this.#model = model;
    this.#boot = boot;
    this.#goTo = goTo;
    this.scale = new BootScale(model.log, boot);
    const lane = element("div", "ticks", ...this.#problemTicks(), this.#noteTicks);
    lane.addEventListener("click", (event) => event.target === lane && this.#goToPoint(event));
    this.element = element("div", "track", element("div", "stages", ...this.#stages()), lane, this.#window);
    this.showNotes();
  }

  /** Draws the ticks for markers and notes anew. */
  showNotes(): void {
    const { log, notes } = this.#model;
    const names = new Map(
      notes.all.filter(({ note }) => note.kind === "name").map(({ row, note }) => [row, note.text]),
    );
    const markers = log.markers.filter((row) => this.scale.holds(row))
      .map((row) => this.#tick("marker", row, () => names.get(row) ?? "Marker"));
    const others = notes.all.filter(({ row, note }) => note.kind !== "name" && this.scale.holds(row)).map(
      ({ rows, note }) => {
        const tick = this.#tick("note", rows, () => note.text ?? note.type ?? "");
        if (note.kind === "annotation") tick.style.setProperty("--hue", colourOf(note));
        return tick;
      },
    );
    fill(this.#noteTicks, [...markers, ...others]);
  }

  showWindow(rows: Rows | undefined): void {
    const { first, last } = this.#boot;
    this.#window.hidden = rows === undefined || rows.last < first.index || rows.first > last.index;
    if (rows === undefined || this.#window.hidden) return;
    const [from, to] = [Math.max(rows.first, first.index), Math.min(rows.last, last.index)];
    place(this.#window, this.scale.positionOf(from), this.scale.positionOf(to + 1));
  }

  #stages(): HTMLElement[] {
    const { stages, laterStages, first, end, last } = this.#boot;
    const { scale } = this;
    const segment = (row: number, from: number, to: number, look: string, name: string, size: string): HTMLElement => {
      const words = element("span", {}, element("span", {}, size), " ", element("b", {}, name));
      // A stage goes to its first line. A log without stages has one long bar, on which the place counts.
      const onClick = (event: MouseEvent): void =>
        stages.length === 0 && event.detail > 0 ? this.#goToPoint(event) : this.#goTo(row);
      return place(button({ class: `stage ${look}`, title: `${name} ${size}`.trim() }, onClick, words), from, to);
    };
    if (stages.length === 0) {
      const whole = segment(first.index, 0, 1, "whole", "", counted(this.#boot.lines, "line"));
      if (!scale.isByTime) return [whole];
      whole.replaceChildren();
      return [activity(this.#boot, scale), whole];
    }
    const segments = stages.map((span, at) => {
      const next = stages[at + 1];
      const [from, to] = [scale.positionOf(span.index), next ? scale.positionOf(next.index) : scale.end];
      const size = span.seconds === null
        ? counted(span.lines, "line")
        : `${span.atLeast ? "≥ " : ""}${formatDuration(span.seconds)}`;
      const look = span.stage === "unknown" ? "" : this.#model.looks.label(span.stage);
      return to > from &&
        segment(span.index, from, to, span.seconds === null ? `${look} untimed` : look, span.stage, size);
    }).filter((made) => made !== false);
    if (scale.end === 1) return segments;
    const later = [...new Set(laterStages.map((span) => span.stage))].join(", ") || "later";
    return [...segments, segment(end.index, scale.end, 1, "later", later, counted(last.index - end.index, "line"))];
  }

  #problemTicks(): HTMLElement[] {
    const { log } = this.#model;
    const { problems } = log;
    const severity = (row: number): number => SEVERITY.indexOf(log.group(row).level);
    const worst = new Map<number, number>();
    const start = firstWhere(problems.length, (at) => problems[at] >= this.#boot.first.index);
    for (let at = start; problems[at] <= this.#boot.last.index; at++) {
      const row = problems[at];
      if (!this.scale.holds(row)) continue;
      const slot = Math.round(this.scale.positionOf(row) * TICK_PLACES);
      if (!worst.has(slot) || severity(row) > severity(worst.get(slot)!)) worst.set(slot, row);
    }
    return [...worst.values()].sort((a, b) => severity(a) - severity(b))
      .map((row) => this.#tick(log.group(row).level, row, () => log.record(row).text));
  }

  /** Ticks are for the mouse: the keys for problems, and the list of notes, reach the same lines. */
  #tick(look: string, target: number | Rows, words: () => string): HTMLElement {
    const row = typeof target === "number" ? target : target.first;
    const tick = place(element("span", `tick ${look}`), this.scale.positionOf(row));
    tick.addEventListener("click", () => this.#goTo(target));
    tick.addEventListener(
      "mouseenter",
      () => tick.title = `${this.#model.log.numbers[row]}: ${words().slice(0, MOST_TIP)}`,
    );
    return tick;
  }

  #goToPoint(event: MouseEvent): void {
    const { left, width } = this.element.getBoundingClientRect();
    this.#goTo(this.scale.rowAt((event.clientX - left) / width));
  }
}
