import { formatLocalTime } from "../../base/time/wall_time.ts";
import { type Batch, type Level, newRunId, recordWith } from "../../record/record.ts";
import { renderText, showsAsItIs } from "../../record/terminal/screen_line.ts";

/** One thing that a program or script has to say. */
export interface Entry {
  readonly level: Level;
  readonly message: string;
  readonly tag?: string;
  readonly data?: unknown;
}

/** The monotonic clock has microseconds, but stops in a suspend and misses a clock being set. */
function wallMicros(monotonic: number): number {
  const [fine, coarse] = [performance.timeOrigin + monotonic, Date.now()];
  return Math.round((Math.abs(fine - coarse) < 2 ? fine : coarse) * 1000);
}

function shown(text: string): string {
  return showsAsItIs(text) ? text : renderText(text);
}

/** Stamps and numbers the entries of one run. */
export class Entries {
  readonly run: string = newRunId();
  #n = 0;
  #began: number | undefined;

  /** The records for an entry made now: one a line, as one block. */
  records({ level, message, tag, data }: Entry): Batch {
    const now = performance.now();
    const time = formatLocalTime(wallMicros(now));
    const t = Math.round((now - (this.#began ??= now)) * 1000) / 1e6;
    const lines = message.replace(/\r?\n$/, "").split(/\r?\n/);
    const block = lines.length > 1 ? this.#n + 1 : undefined;
    const label = tag ? shown(tag.replace(/\s+/g, " ")) : undefined;
    // As a class, the tag has a colour on a terminal, and a colour and a toggle in a page.
    const keys = { run: this.run, time, t, level, block, tag: label, class: label };
    return lines.map((line, at) => {
      const text = shown(line);
      const raw = text === line ? undefined : line;
      return recordWith({ ...keys, n: ++this.#n, text, raw, data: at === 0 ? data : undefined });
    });
  }
}
