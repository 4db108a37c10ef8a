import type { LogRecord } from "../../../lib/record/record.ts";
import { renderStyled } from "../../../lib/record/terminal/screen_line.ts";
import type { Theme } from "../../../lib/output/theme/theme.ts";
import { tokenClass } from "../../../lib/output/page/theme_css.ts";
import { overlay, type Span } from "../../../lib/output/tokens/spans.ts";
import { Tokenizer } from "../../../lib/output/tokens/tokenizer.ts";
import { element, fill } from "../element.ts";
import type { Stretch } from "../log/query.ts";
import type { Search } from "../log/line_search.ts";
import { repeatedStamp } from "../log/time_column.ts";
import { addressesIn, withLinks } from "./links.ts";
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
  line(target: HTMLElement, row: number, record: LogRecord): HTMLElement {
    const own = record.raw === undefined ? [] : renderStyled(record.raw).spans
      .map(({ start, end, style }) => ({ start, end, look: this.#looks.terminal(style) }));
    return this.#paint(target, row, record.text, own, repeatedStamp(record));
  }

  /** A part of a line. Without `hasTokens` it keeps the one colour that it was given. */
  cell(target: HTMLElement, row: number, text: string, hasTokens: boolean): HTMLElement {
    return this.#paint(target, row, text, hasTokens ? [] : [{ start: 0, end: text.length, look: "" }], undefined);
  }

  #paint(target: HTMLElement, row: number, text: string, own: readonly Dab[], stamp: Stretch | undefined): HTMLElement {
    const head = text.slice(0, MOST_PAINTED).replace(/[\ud800-\udbff]$/, "");
    const marks = this.#search.marks(row, text).slice(0, MOST_MARKS).map((mark) => ({ ...mark, look: "match" }));
    const hidesStamp = stamp !== undefined && !marks.some((mark) => mark.start < stamp.end && mark.end > stamp.start);
    const layers = [
      own,
      dabs(this.#tokenizer.highlights(head)),
      marks,
      hidesStamp ? [{ ...stamp, look: "stamp" }] : [],
    ];
    const all = layers.reduce<readonly Dab[]>(overlay, dabs(this.#tokenizer.tokens(head)));
    // An address that the limit cuts short would lead somewhere else.
    const addresses = addressesIn(head).filter(({ end }) => end < MOST_PAINTED - 1);
    return fill(target, withLinks(text, (from, to) => dabbed(text, all, from, to), addresses));
  }
}

/** `text.slice(from, to)`, with an element for each dab. */
function dabbed(text: string, all: readonly Dab[], from: number, to: number): (Node | string)[] {
  const parts: (Node | string)[] = [];
  let at = from;
  for (const { start, end, look } of all) {
    if (look === "" || end <= from || start >= to) continue;
    if (start > at) parts.push(text.slice(at, at = start));
    parts.push(element(look === "match" ? "mark" : "span", look, text.slice(at, at = Math.min(end, to))));
  }
  return at < to ? [...parts, text.slice(at, to)] : parts;
}
