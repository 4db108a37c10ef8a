/**
 * Tells change from noise. Three runs say little about one measure's scatter, and among a hundred measures a few will
 * look steady by luck. So each one's own scatter is blended with that of its peers: the measures of its kind and stage
 * that are nearest in size. With one run a side there is no own scatter, and how much the peers moved must stand in.
 */
import { roundSeconds } from "../lines/moment.ts";
import type { Change, Measure } from "./comparison.ts";
import { mapSides } from "./sides.ts";
import { median, quantile, squaredScatter, usualRange } from "./statistics.ts";

const PEERS = 12;
const LEAST_PEERS = 4;
/** No clock or console is steadier than this, whatever a few runs say. */
const LEAST_SHARE = 0.02;
const LEAST_SECONDS = 0.02;
/** The peers count for as much as this many further runs. */
const PEER_WEIGHT = 1;

interface Reading {
  readonly measure: Measure;
  readonly before: number;
  readonly after: number;
  readonly size: number;
  /** Degrees of freedom: the runs beyond the first of each side. */
  readonly freedom: number;
  /** The standard deviation of a run, as a share of `size`. */
  readonly scatter: number;
}

function read(measure: Measure): Reading {
  const { samples } = measure;
  const [before, after] = [median(samples.before), median(samples.after)];
  // A unit's noise grows with its time. A wait may be nothing in one run, so it has no such base.
  const size = measure.kind === "unit" ? Math.max(Math.min(before, after), LEAST_SECONDS) : (before + after) / 2;
  const freedom = samples.before.length + samples.after.length - 2;
  const deviation = freedom === 0
    ? Math.abs(after - before) / Math.SQRT2
    : Math.sqrt((squaredScatter(samples.before) + squaredScatter(samples.after)) / freedom);
  return { measure, before, after, size, freedom, scatter: size > 0 ? deviation / size : 0 };
}

/** The usual scatter of the readings around `at` in a list that is sorted by size. */
function scatterNear(sorted: readonly Reading[], at: number, self: Reading): number {
  const from = Math.max(0, Math.min(at - PEERS / 2, sorted.length - PEERS - 1));
  const peers = sorted.slice(from, from + PEERS + 1).filter((peer) => peer !== self).map((peer) => peer.scatter);
  if (peers.length < LEAST_PEERS) return 0;
  // Where real changes are among the peers, only the median is safe. 1.48 makes it a standard deviation.
  return self.freedom === 0 ? 1.48 * median(peers) : quantile(peers, 0.75);
}

/**
 * Services that run in parallel pass time from one wait to the next, so no wait of a stage is steadier, in seconds, than
 * its unsteady ones. The very worst are left out, since real changes may be among them.
 */
function sharedDeviation(waits: readonly Reading[]): number {
  const deviations = waits.map(({ scatter, size }) => scatter * size).sort((a, b) => b - a);
  return deviations[Math.max(LEAST_PEERS, Math.floor(deviations.length / 10))] ?? 0;
}

/** For each of some units and waits, sorted by size, the scatter of its peers among them. */
function scattersAmong(parts: readonly Reading[]): [Reading, number][] {
  return [...Map.groupBy(parts, ({ measure }) => measure.kind)].flatMap(([kind, ofKind]) => {
    const group = ofKind.length > LEAST_PEERS ? ofKind : parts;
    const least = kind === "wait" ? sharedDeviation(ofKind) : 0;
    return group.flatMap((reading, at): [Reading, number][] =>
      reading.measure.kind === kind ? [[reading, Math.max(scatterNear(group, at, reading), least / reading.size)]] : []
    );
  });
}

/** The scatter of each reading's peers. A stage's peers are its longest parts, and the total's those of the boot. */
function peerScatters(readings: readonly Reading[]): Map<Reading, number> {
  const isPart = ({ measure }: Reading): boolean => measure.kind === "unit" || measure.kind === "wait";
  const parts = readings.filter(isPart).sort((a, b) => a.size - b.size);
  const stages = [...Map.groupBy(parts, ({ measure }) => measure.stage).values()];
  const scatters = new Map(stages.flatMap(scattersAmong));
  // What shakes one stage, such as a busy host, may strike any. The more runs, the more a stage speaks for itself.
  for (const [reading, overall] of stages.length > 1 ? scattersAmong(parts) : []) {
    scatters.set(reading, Math.max(scatters.get(reading)!, overall / (1 + reading.freedom)));
  }
  for (const whole of readings.filter((reading) => !isPart(reading))) {
    const { kind, name } = whole.measure;
    const own = kind === "total" ? parts : parts.filter(({ measure }) => measure.stage === name);
    scatters.set(whole, scatterNear(own, own.length, whole));
  }
  return scatters;
}

/** How many standard errors a difference needs: more where many measures get a chance, and where runs are few. */
function errorsNeeded(measures: number, freedom: number): number {
  const forMany = Math.max(2, Math.sqrt(2 * Math.log(measures)));
  return freedom === 0 ? forMany : forMany + 4 / freedom;
}

function judge(reading: Reading, peerScatter: number, measures: number, resolution: number): Change {
  const { measure, before, after, size, freedom, scatter } = reading;
  const { name, kind, stage, samples, lines } = measure;
  const variance = (freedom * scatter ** 2 + PEER_WEIGHT * peerScatter ** 2) / (freedom + PEER_WEIGHT);
  const error = size * Math.sqrt(variance * (1 / samples.before.length + 1 / samples.after.length));
  const noise = Math.max(errorsNeeded(measures, freedom) * error, LEAST_SHARE * size, LEAST_SECONDS, resolution);
  const ranges = mapSides(samples, usualRange);
  const areApart = ranges.after[0] > ranges.before[1] || ranges.before[0] > ranges.after[1];
  return {
    name,
    before: roundSeconds(before),
    after: roundSeconds(after),
    delta: roundSeconds(after - before),
    kind,
    stage,
    clear: freedom > 0 && areApart && Math.abs(after - before) > noise,
    noise: roundSeconds(noise),
    spread: mapSides(ranges, ([low, high]) => roundSeconds((high - low) / 2)),
    samples: mapSides(samples, (side) => side.map(roundSeconds)),
    lines,
  };
}

/** Judges each measure. `resolution` is the step of the stamps, within which a difference means nothing. */
export function judgeMeasures(measures: readonly Measure[], resolution: number): Change[] {
  const readings = measures.map(read);
  const scatters = peerScatters(readings);
  return readings.map((reading) => judge(reading, scatters.get(reading)!, readings.length, resolution));
}

/** How many times a change is larger than its noise. */
export function sureness({ delta, noise }: Change): number {
  return Math.abs(delta) / noise;
}
