/** The token of `text.slice(start, end)`. */
export interface Span {
  readonly start: number;
  readonly end: number;
  readonly token: number;
}

/** `over` laid on `under`. Both are in order and without overlap, and so is the result. */
export function overlay<S extends { readonly start: number; readonly end: number }>(
  under: readonly S[],
  over: readonly S[],
): readonly S[] {
  if (over.length === 0) return under;
  const spans: S[] = [];
  let next = 0;
  let covered = 0;
  for (const span of under) {
    for (; next < over.length && over[next].start < span.end; next++) {
      const start = Math.max(span.start, covered);
      if (start < over[next].start) spans.push({ ...span, start, end: over[next].start });
      spans.push(over[next]);
      covered = over[next].end;
    }
    if (covered < span.end) spans.push(covered > span.start ? { ...span, start: covered } : span);
  }
  return spans.concat(over.slice(next));
}
