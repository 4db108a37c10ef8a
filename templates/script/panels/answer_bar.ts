import { answerMarkup, answerOf, type AnswerSetting } from "../../../lib/output/page/answer.ts";
import { ANSWER_ID } from "../../../lib/record/page/answer_slot.ts";
import { element } from "../element.ts";
import type { Model } from "../model.ts";
import type { Navigator } from "../navigator.ts";

/** The answer that the writer put before a long log, unless lines were added since. */
export function writtenAnswer({ log }: Model): HTMLElement | undefined {
  const written = document.querySelector<HTMLElement>(`#${ANSWER_ID} > .answer`);
  return Number(written?.dataset.rows) === log.size ? written! : undefined;
}

/** The top of the page: whether the board came up, and if not, why. It is empty for a log that is no boot. */
export function answerBar(model: Model, navigator: Navigator): HTMLElement {
  const { log, analysis } = model;
  const written = writtenAnswer(model);
  const bar = element("section", { class: "answer-bar", "aria-label": "Outcome" }, written?.cloneNode(true));
  const lineAt: AnswerSetting["lineAt"] = (row) =>
    row < log.size ? { number: log.numbers[row], words: log.excerpt(row) } : undefined;
  let shown: string | undefined;
  analysis.changed.listen(() => {
    if (written !== undefined && !analysis.isDone) return;
    const answer = answerOf(analysis.check, analysis.isOpen);
    const progress = analysis.isDone ? undefined : Math.floor(100 * analysis.rows / log.size);
    const markup = answer ? answerMarkup(answer, { lineAt, progress }) : "";
    if (markup !== shown) bar.innerHTML = shown = markup;
  });
  // The words may have no room, and the tip has them all.
  bar.addEventListener("mouseover", ({ target }) => {
    const part = (target as Element).closest<HTMLElement>(".headline, .board, .line, .versions");
    if (part !== null) part.title = part.textContent ?? "";
  });
  bar.addEventListener("click", ({ target }) => {
    const row = (target as Element).closest<HTMLElement>("[data-goes-to]")?.dataset.goesTo;
    if (row !== undefined && log.size > 0) navigator.goTo(analysis.rowOf({ index: Number(row) }));
  });
  return bar;
}
