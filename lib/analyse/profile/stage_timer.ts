import { type Moment, type Place, placeOf, roundSeconds } from "../lines/moment.ts";
import type { StageSpan } from "./boot_profile.ts";

/** The stage of the lines before the first banner. */
const UNKNOWN_STAGE = "unknown";
/** Rules that flip between two stages at every line must not fill the memory. Past this, the last span runs on. */
const MAX_SPANS = 200;

interface OpenSpan {
  stage: string;
  readonly first: Place;
  lines: number;
  hasText: boolean;
  firstT: number | undefined;
  lastT: number | undefined;
}

/** Cuts a run of lines into stages. */
export class StageTracker {
  readonly #spans: OpenSpan[] = [];
  #current: OpenSpan | undefined;

  add(line: Moment, isBlank: boolean): void {
    const stage = line.record.stage;
    let span = this.#current;
    if (span === undefined || (stage !== undefined && stage !== span.stage)) span = this.#begin(line);
    span.lines++;
    span.firstT ??= line.t;
    if (isBlank) return;
    span.hasText = true;
    span.lastT = line.t ?? span.lastT;
  }

  /** The stages so far; none if no line had one. `isEndTimed` tells whether the very last line has a time. */
  spans(origin: number, isEndTimed: boolean): StageSpan[] {
    if (this.#spans.every((span) => span.stage === UNKNOWN_STAGE)) return [];
    return this.#spans.map(({ stage, first, lines, firstT, lastT }, at) => {
      if (firstT === undefined) return { stage, start: null, seconds: null, ...first, lines };
      const next: OpenSpan | undefined = this.#spans[at + 1];
      const isExact = next === undefined ? isEndTimed : next.first.t !== undefined;
      return {
        stage,
        start: roundSeconds(firstT - origin),
        seconds: roundSeconds((next?.first.t ?? lastT ?? firstT) - firstT),
        atLeast: !isExact || undefined,
        atMost: isExact || next?.firstT === undefined ? undefined : roundSeconds(next.firstT - firstT),
        ...first,
        lines,
      };
    }).filter(({ stage, seconds }) => stage !== UNKNOWN_STAGE || seconds !== null);
  }

  #begin(line: Moment): OpenSpan {
    const stage = line.record.stage ?? UNKNOWN_STAGE;
    const current = this.#current;
    if (current !== undefined && this.#spans.length >= MAX_SPANS) return current;
    // A banner often begins with an empty line or two.
    if (current?.stage === UNKNOWN_STAGE && !current.hasText && (line.t ?? 0) - (current.firstT ?? Infinity) < 0.1) {
      current.stage = stage;
      return current;
    }
    this.#current = { stage, first: placeOf(line), lines: 0, hasText: false, firstT: undefined, lastT: undefined };
    this.#spans.push(this.#current);
    return this.#current;
  }
}
