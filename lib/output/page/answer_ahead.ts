import { Checker, type CheckOptions } from "../../analyse/check/checker.ts";
import { Hindsight } from "../../classify/hindsight.ts";
import { checkFromTopic } from "../../classify/rules/check_section.ts";
import { metaTopic } from "../../record/meta.ts";
import { type Batch, isShown } from "../../record/record.ts";
import { PartialSettler } from "../../record/settle_partials.ts";
import { answerMarkup, answerOf } from "./answer.ts";

/** Works out, while a page is written, the answer that its script will come to only when it has read all lines. */
export class AnswerAhead {
  readonly #checker: Checker;
  /** The rows must be counted as the page has them. */
  readonly #settler = new PartialSettler();
  readonly #hindsight = new Hindsight();
  readonly #isSettled: boolean;
  #rows = 0;

  /** `first` are the page's first records, among which are the user's rules. `isSettled` says that they have had hindsight. */
  constructor(first: readonly Batch[], timeLimit: CheckOptions["timeLimit"], isSettled: boolean) {
    this.#isSettled = isSettled;
    const rules = checkFromTopic(first.flat().flatMap((record) => metaTopic(record, "check") ?? []));
    this.#checker = new Checker({ rules, timeLimit });
    for (const batch of first) this.push(batch);
  }

  push(batch: Batch): void {
    this.#add(this.#hindsight.push(this.#settler.push(batch), this.#isSettled));
  }

  /** The markup for the page's slot; undefined if the log is no boot. */
  end(): string | undefined {
    this.#add([...this.#hindsight.push(this.#settler.end()), ...this.#hindsight.end()]);
    const answer = answerOf(this.#checker.result(), false);
    return answer && answerMarkup(answer, { rows: this.#rows });
  }

  #add(batch: Batch): void {
    this.#checker.push(batch);
    for (const record of batch) if (isShown(record)) this.#rows++;
  }
}
