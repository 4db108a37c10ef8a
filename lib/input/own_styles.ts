import { fromBase64 } from "../base/bytes/base64.ts";
import { decodeMixed } from "../base/bytes/decode.ts";
import { mayBeEnvelope, messageLines, unwrap } from "./envelopes/envelopes.ts";
import type { Batch, Batches, LogRecord } from "../record/record.ts";
import { renderStyled, type StyledSpan } from "../record/terminal/screen_line.ts";
import { applySgr, PLAIN, sgrParameters, type Style } from "../record/terminal/style.ts";

const NONE: readonly StyledSpan[] = [];
/** The second is how the journal's JSON holds a message with escapes. */
const MAY_SET_COLOUR = /\[[\d;:]+m|27, ?91,/;

/** The colours that are left on in a run, for each of its sources, as of line `n`. */
interface Open {
  n: number;
  readonly styles: Map<string | undefined, Style>;
}

/** Runs that ended with a colour on are forgotten past this many. */
const MOST_RUNS = 1000;

/**
 * Finds the colours that a log gave its own lines. Give it the lines in order: a colour may last for several. It never
 * lasts over a gap in the numbers, as the missing line may have ended it.
 */
export class OwnStyles {
  readonly #open = new Map<string | undefined, Open>();
  /** The style in which the last line began. */
  start: Style = PLAIN;

  /** The spans of `record.text` that the log coloured; mostly none. */
  of(record: LogRecord): readonly StyledSpan[] {
    const start = this.start = this.#startOf(record);
    if (record.raw === undefined && record.raw64 === undefined && start === PLAIN) return NONE;
    if (record.kind !== undefined) return NONE;
    const raw = record.raw64 === undefined ? record.raw ?? record.text : decodeMixed(fromBase64(record.raw64));
    // Line noise is slow to draw, and seldom has a colour.
    if (start === PLAIN && !MAY_SET_COLOUR.test(raw)) return NONE;
    const message = raw !== record.text && mayBeEnvelope(raw) ? unwrap(raw)?.message : undefined;
    const line = renderStyled(message === undefined ? raw : messageLines(message)[0], start);
    this.#leave(record, line.endStyle);
    // A line in a named code page was read with other characters, but as many of them.
    return line.text.length === record.text.length ? line.spans : NONE;
  }

  #startOf({ run, n, src, kind, extra }: LogRecord): Style {
    const open = this.#open.size === 0 || n === 0 || kind === "partial" ? undefined : this.#open.get(run);
    if (open !== undefined && n !== ++open.n) this.#open.delete(run);
    if (typeof extra?.sgr === "string") return applySgr(PLAIN, extra.sgr);
    return open && this.#open.get(run)?.styles.get(src) || PLAIN;
  }

  #leave({ run, n, src }: LogRecord, style: Style): void {
    const open = this.#open.get(run);
    if (style === PLAIN) {
      if (open?.styles.delete(src) && open.styles.size === 0) this.#open.delete(run);
    } else if (open !== undefined) open.styles.set(src, style);
    else {
      if (this.#open.size === MOST_RUNS) this.#open.clear();
      this.#open.set(run, { n, styles: new Map([[src, style]]) });
    }
  }
}

/** For a filter that drops lines: a line that begins in an earlier line's colour gets that as its `sgr`. */
export async function* withOwnColours(batches: Batches): AsyncGenerator<Batch> {
  const styles = new OwnStyles();
  for await (const batch of batches) {
    for (const record of batch) {
      styles.of(record);
      if (styles.start !== PLAIN && record.kind === undefined) {
        record.extra = { ...record.extra, sgr: sgrParameters(styles.start) };
      }
    }
    yield batch;
  }
}
