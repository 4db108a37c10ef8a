/** A profile in Chrome's trace event format, which Perfetto opens: a process for each boot, a thread for each track. */
import { bootTitle } from "./boot_title.ts";
import type { Boot, Unit } from "../../analyse/profile/boot_profile.ts";

/** One event, with its times in microseconds. */
export interface TraceEvent {
  readonly name: string;
  readonly ph: "M" | "X" | "i";
  readonly pid: number;
  readonly tid: number;
  readonly cat?: string;
  readonly ts?: number;
  readonly dur?: number;
  readonly s?: "t";
  readonly args: Readonly<Record<string, unknown>>;
}

type TrackEvent = Omit<TraceEvent, "pid" | "tid">;
type Track = readonly [name: string, events: readonly TrackEvent[]];

function micros(seconds: number): number {
  return Math.round(seconds * 1e6);
}

function slice(name: string, cat: string, start: number, seconds: number, args: TraceEvent["args"]): TrackEvent {
  return { name, cat, ph: "X", ts: micros(start), dur: micros(seconds), args };
}

/** Slices of one thread must nest, and units overlap freely, so each goes on the first track that is free. */
function unitTracks(units: readonly Unit[]): Track[] {
  const tracks: TrackEvent[][] = [];
  for (const unit of units.filter(({ start }) => start !== null).sort((a, b) => a.start! - b.start!)) {
    const args = { line: unit.n, label: unit.label, failed: unit.failed };
    const event = slice(unit.name, unit.kind, unit.start!, unit.seconds, args);
    const free = tracks.find((track) => track.at(-1)!.ts! + track.at(-1)!.dur! <= event.ts!);
    if (free === undefined) tracks.push([event]);
    else free.push(event);
  }
  return tracks.map((events, at) => [`Units ${at + 1}`, events]);
}

function tracksOf(boot: Boot): Track[] {
  const instants = (cat: string, lines: Boot["markers"]): TrackEvent[] =>
    lines.filter(({ t }) => t !== undefined).map(({ text, t, n }) => (
      { name: text, cat, ph: "i", s: "t", ts: micros(Math.max(0, t! - (boot.origin ?? 0))), args: { line: n } }
    ));
  const stages = boot.stages.filter(({ start }) => start !== null)
    .map(({ stage, start, seconds, n, lines }) => slice(stage, "stage", start!, seconds!, { line: n, lines }));
  const waits = boot.gaps.map(({ text, textBefore, start, seconds, n, next, textAfter }) =>
    slice(textBefore?.text ?? text, "wait", start, seconds, { line: n, next: (textAfter ?? next).text })
  );
  const tracks: Track[] = [
    ["Stages", stages],
    ["Waits", waits],
    ["Problems", instants("problem", boot.problems)],
    ["Markers", instants("marker", boot.markers)],
    ...unitTracks(boot.units),
  ];
  return tracks.filter(([, events]) => events.length > 0);
}

/** Every boot starts at zero, so that they can be compared by eye. */
export function chromeTrace(boots: readonly Boot[]): { traceEvents: TraceEvent[]; displayTimeUnit: "ms" } {
  const traceEvents = boots.flatMap((boot, at): TraceEvent[] => {
    const pid = at + 1;
    const threads = tracksOf(boot).flatMap(([name, events], track): TraceEvent[] => {
      // Perfetto takes a thread id to be unique among all processes.
      const tid = pid * 10_000 + track;
      return [
        { name: "thread_name", ph: "M", pid, tid, args: { name } },
        { name: "thread_sort_index", ph: "M", pid, tid, args: { sort_index: track } },
        ...events.toSorted((a, b) => a.ts! - b.ts!).map((event) => ({ ...event, pid, tid })),
      ];
    });
    return [{ name: "process_name", ph: "M", pid, tid: pid, args: { name: bootTitle(boots, at) } }, ...threads];
  });
  return { traceEvents, displayTimeUnit: "ms" };
}
