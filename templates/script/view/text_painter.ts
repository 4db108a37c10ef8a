import type { LogRecord } from "../../../lib/record/record.ts";
import { renderStyled } from "../../../lib/record/terminal/screen_line.ts";
import type { Theme } from "../../../lib/output/theme/theme.ts";
import { tokenClass } from "../../../lib/output/page/theme_css.ts";
import { overlay, type Span } from "../../../lib/output/tokens/spans.ts";
import { Tokenizer } from "../../../lib/output/tokens/tokenizer.ts";
import { element } from "../element.ts";
import type { Stretch } from "../log/query.ts";
import type { Search } from "../log/line_search.ts";
import { repeatedStamp } from "../log/time_column.ts";
import type { Looks } from "./looks.ts";

interface Dab extends Stretch {
  readonly look: string;
}

/** Past this much of a line, tokens would cost more elements than anyone reads. */
const MOST_PAINTED = 4000;
const MOST_MARKS = 500;

function dabs(spans: readonly Span[]): Dab[] {
  return spans.map(({ start, end, token }) => ({ start, end, look: tokenClass(token) }));
}

/** Paints text in layers: tokens, the log's own colours, the user's words, then what the search found. */
export class TextPainter {
  readonly #tokenizer: Tokenizer;
  readonly #looks: Looks;
  readonly #search: Search;

  constructor(theme: Theme, looks: Looks, search: Search) {
    this.#tokenizer = new Tokenizer(theme);
    this.#looks = looks;
    this.#search = search;
  }

  /** A whole line. A stamp that is not shown is still in the text, so places in it are places in the record's. */
  line(target: HTMLElement, record: LogRecord): HTMLElement {
    const own = record.raw === undefined ? [] : renderStyled(record.raw).spans
      .map(({ start, end, style }) => ({ start, end, look: this.#looks.terminal(style) }));
    return this.#paint(target, record.text, own, repeatedStamp(record));
  }

  /** A part of a line. Without `hasTokens` it keeps the one colour that it was given. */
  cell(target: HTMLElement, text: string, hasTokens: boolean): HTMLElement {
    return this.#paint(target, text, hasTokens ? [] : [{ start: 0, end: text.length, look: "" }], undefined);
  }

  #paint(target: HTMLElement, text: string, own: readonly Dab[], stamp: Stretch | undefined): HTMLElement {
    const head = text.slice(0, MOST_PAINTED).replace(/[\ud800-\udbff]$/, "");
    const marks =
      this.#search.query?.stretches(text).slice(0, MOST_MARKS).map((mark) => ({ ...mark, look: "match" })) ?? [];
    const hidesStamp = stamp !== undefined && !marks.some((mark) => mark.start < stamp.end && mark.end > stamp.start);
    const layers = [
      own,
      dabs(this.#tokenizer.highlights(head)),
      marks,
      hidesStamp ? [{ ...stamp, look: "stamp" }] : [],
    ];
    let at = 0;
    for (const { start, end, look } of layers.reduce<readonly Dab[]>(overlay, dabs(this.#tokenizer.tokens(head)))) {
      if (look === "") continue;
      if (start > at) target.append(text.slice(at, start));
      target.append(element(look === "match" ? "mark" : "span", look, text.slice(start, at = end)));
    }
    if (at < text.length) target.append(text.slice(at));
    return target;
  }
}
