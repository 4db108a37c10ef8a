import { formatDuration } from "../../../lib/base/time/duration.ts";
import { counted } from "../../../lib/base/text/counted.ts";
import { isBad } from "../../../lib/analyse/check/log_check.ts";
import { endingLine } from "../../../lib/output/page/answer.ts";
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

/** One stretch of the bar, from 0 to 1, which begins at a row. */
interface Segment {
  readonly row: number;
  readonly from: number;
  readonly to: number;
  readonly look: string;
  readonly name: string;
  readonly size: string;
}

/** One boot: the names of its stages, their bar, a lane of ticks under them, and a mark for the lines in view. */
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
    this.scale = new BootScale(model.log, boot, model.analysis.checkOf(boot)?.stall);
    const lane = element("div", "ticks", ...this.#problemTicks(), this.#noteTicks);
    lane.addEventListener("click", (event) => event.target === lane && this.#goToPoint(event));
    this.element = element("div", "track", ...this.#stages(), lane, this.#window);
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
    const others = notes.threads.filter(({ row, note }) => note.kind !== "name" && this.scale.holds(row)).map(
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

  /** The bar is to scale. A name takes the room that it needs, so a short stage keeps its own. */
  #stages(): HTMLElement[] {
    if (this.#boot.stages.length === 0) return [this.#wholeBar()];
    const segments = this.#segments();
    const names = segments.map(({ row, from, to, look, name, size }) => {
      const attributes = { class: `stage ${look}`, title: `${name} ${size}` };
      const made = button(attributes, () => this.#goTo(row), element("b", {}, name), " ", element("span", {}, size));
      made.style.flexBasis = `${100 * (to - from)}%`;
      return made;
    });
    const spans = segments.map(({ row, from, to, look, name, size }) => {
      const span = place(element("span", { class: look, title: `${name} ${size}` }), from, to);
      span.addEventListener("click", () => this.#goTo(row));
      return span;
    });
    return [element("div", "stages", ...names), element("div", "spans", ...spans)];
  }

  /** A log without stages has one long bar, on which the place of a click counts. */
  #wholeBar(): HTMLElement {
    const onClick = (event: MouseEvent): void =>
      event.detail > 0 ? this.#goToPoint(event) : this.#goTo(this.#boot.first.index);
    const lines = counted(this.#boot.lines, "line");
    const content = this.scale.isByTime ? activity(this.#boot, this.scale) : lines;
    return button({ class: "whole", title: lines }, onClick, content);
  }

  #segments(): Segment[] {
    const { stages, laterStages, end, last } = this.#boot;
    const { scale } = this;
    const segments = stages.map((span, at): Segment => {
      const next = stages[at + 1];
      const seconds = span.seconds === null ? undefined : `${span.atLeast ? "≥ " : ""}${formatDuration(span.seconds)}`;
      return {
        row: span.index,
        from: scale.positionOf(span.index),
        to: next ? scale.positionOf(next.index) : scale.end,
        look: span.stage === "unknown" ? "" : this.#model.looks.label(span.stage),
        name: span.stage,
        size: seconds ?? counted(span.lines, "line"),
      };
    })
      // A boot ends at its prompt, so that line is no stage of it.
      .filter(({ row }) => row < end.index || this.#boot.endedBy !== "prompt");
    if (scale.silence > 0) {
      const size = `≥ ${formatDuration(scale.silence)}`;
      const silence = { row: end.index, from: scale.end, to: 1, look: "died outcome-stalled", name: "silent", size };
      return [...segments, silence];
    }
    if (scale.end < 1) {
      const name = [...new Set(laterStages.map((span) => span.stage))].join(", ") || "later";
      const size = counted(last.index - end.index, "line");
      segments.push({ row: end.index, from: scale.end, to: 1, look: "later", name, size });
    }
    return this.#withEnding(segments);
  }

  /** The stage in which a boot died takes the colour of its outcome. */
  #withEnding(segments: readonly Segment[]): Segment[] {
    const check = this.#model.analysis.checkOf(this.#boot);
    const fatal = check && isBad(check.outcome) &&
      segments.findLast(({ row, look }) => row + Number(look === "later") <= endingLine(check).index);
    return segments.map((segment) =>
      segment === fatal ? { ...segment, look: `died outcome-${check!.outcome}` } : segment
    );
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
      .map((row) => this.#tick(log.group(row).level, row, () => log.excerpt(row)));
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
