/** The places of values in one text. */
import type { Span, Value } from "./known_values.ts";
import { SHORTEST } from "./spelling_index.ts";

/** Where two spans overlap, the one that begins first covers both. Of two alike, the one that is listed first stays. */
export function merged(spans: readonly Span[]): Span[] {
  const result: Span[] = [];
  for (const span of spans.toSorted((a, b) => a.start - b.start || b.end - a.end)) {
    const last = result.at(-1);
    if (last === undefined || span.start >= last.end) result.push(span);
    else if (span.end > last.end) result[result.length - 1] = { ...last, end: span.end };
  }
  return result;
}

export function valuesOf(spans: readonly Span[]): Set<Value> {
  return new Set(spans.map((span) => span.item));
}

/** What is left to see of a value whose beginning was overwritten. */
export function remnant(text: string, { start, end, item }: Span, printed: string): Span[] {
  for (let from = Math.max(start, end - text.length); from <= end - SHORTEST; from++) {
    const at = text.lastIndexOf(printed.slice(from, end));
    if (at >= 0) return from === start ? [] : [{ start: at, end: at + end - from, item }];
  }
  return [];
}

/** A stand-in for a number in JSON needs quotes, or the line would be JSON no more. */
export function isJsonNumber(text: string, { start, end }: Span): boolean {
  return /^\d+$/.test(text.slice(start, end)) && /"\s*:\s*$/.test(text.slice(Math.max(0, start - 8), start)) &&
    /^\s*(?:[,}]|$)/.test(text.slice(end, end + 8));
}
