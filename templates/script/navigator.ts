import { firstWhere } from "./first_where.ts";
import type { Rows } from "./log/page_log.ts";
import type { Model } from "./model.ts";
import { rowsOf, selectedText } from "./view/text_selection.ts";
import type { Viewport } from "./view/viewport.ts";

/** Moves the selection through the log, and the view with it. */
export class Navigator {
  readonly #model: Model;
  readonly #viewport: Viewport;

  constructor(model: Model, viewport: Viewport) {
    this.#model = model;
    this.#viewport = viewport;
  }

  /** The selected rows, whether their text or their numbers were used. */
  get selected(): Rows | undefined {
    const text = selectedText(this.#model.log);
    return text === undefined ? this.#model.selection.rows : rowsOf(text);
  }

  /** Where "next" starts: at the selection if that is in view, or else at the top of the view. */
  origin(): { readonly row: number; readonly isSelected: boolean } {
    const { focus } = this.#model.selection;
    const view = this.#viewport.rowsInView();
    const isSelected = focus !== undefined && (view === undefined || focus >= view.first && focus <= view.last);
    return { row: isSelected ? focus : view?.first ?? 0, isSelected };
  }

  /** Selects whole rows, in place of any selected text. */
  select(anchor?: number, focus?: number): void {
    if (selectedText(this.#model.log) !== undefined) getSelection()?.removeAllRanges();
    this.#model.selection.set(anchor, focus);
  }

  /** Selects rows and scrolls to them. They are shown even if a filter hides them. */
  goTo(target: number | Rows): void {
    const { log } = this.#model;
    const { first, last } = typeof target === "number" ? { first: target, last: target } : target;
    const rows = { first: log.headOf(first), last: log.headOf(last) };
    this.#model.filter.reveal(rows);
    this.select(rows.first, rows.last);
    this.#viewport.show(rows);
  }

  step(step: 1 | -1, extend: boolean): void {
    const { filter, selection } = this.#model;
    const { row, isSelected } = this.origin();
    const next = filter.nextShown(isSelected ? row + step : row, step);
    if (next === undefined) return;
    this.select(extend && isSelected ? selection.anchor : next, next);
    this.#viewport.show({ first: next, last: next }, true);
  }

  /** Scrolls to the first or the last row that is shown. At the end of a live log, the view stays with it. */
  toEnd(step: 1 | -1): void {
    if (step === 1 && this.#model.feed.state !== "none") {
      this.select();
      return this.#viewport.follow();
    }
    const row = this.#model.filter.nextShown(step === 1 ? this.#model.log.size - 1 : 0, step === 1 ? -1 : 1);
    if (row !== undefined) this.#viewport.scrollTo(row);
  }

  /** Goes to the line that shows why the worst boot ended badly. False if none did. */
  toCause(): boolean {
    const row = this.#model.analysis.cause;
    if (row !== undefined) this.goTo(row);
    return row !== undefined;
  }

  /** False if there is none. */
  toMatch(step: 1 | -1): boolean {
    const { row, isSelected } = this.origin();
    const match = this.#model.search.next(isSelected || step === -1 ? row : row - 1, step);
    if (match !== undefined) this.goTo(match);
    return match !== undefined;
  }

  /** Goes round the warnings and errors that are shown. False if there is none. */
  toProblem(step: 1 | -1): boolean {
    const { log, filter } = this.#model;
    const problems = log.problems.filter((row) => filter.shown[row] === 1);
    if (problems.length === 0) return false;
    const { row, isSelected } = this.origin();
    const after = firstWhere(problems.length, (at) => problems[at] >= (isSelected && step === 1 ? row + 1 : row));
    this.goTo(problems.at(step === 1 ? after % problems.length : after - 1)!);
    return true;
  }
}
