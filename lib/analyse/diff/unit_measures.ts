import { fingerprint } from "../lines/fingerprint.ts";
import type { Unit } from "../profile/boot_profile.ts";
import { bestMatch, parseLabel, type UnitLabel } from "../profile/unit_label.ts";
import type { LineRef, LoneUnit, Measure, Sides } from "./comparison.ts";
import { type Line, positionOf, refTo, type Run } from "./compared_log.ts";
import { mapSides, type Side, SIDES } from "./sides.ts";
import { median } from "./statistics.ts";

/** Past this, the search for a label that was cut at another place costs more than it finds. */
const MAX_SEARCHED = 1000;

/** One unit, followed through the runs. */
interface Series {
  readonly name: string;
  readonly label: UnitLabel;
  readonly found: Sides<{ readonly run: Run; readonly unit: Unit }[]>;
}

/** Gathers the same unit from each run. */
class UnitMatcher {
  readonly all: Series[] = [];
  readonly #byName = new Map<string, Series[]>();
  readonly #byFingerprint = new Map<string, Series[]>();

  add(run: Run, side: Side): void {
    const taken = new Set<Series>();
    const claim = (unit: Unit, series: Series | undefined): boolean => {
      if (series === undefined) return false;
      taken.add(series);
      series.found[side].push({ run, unit });
      return true;
    };
    // A unit that runs twice is two series, and the first time goes with the first.
    const firstFree = (list: readonly Series[] | undefined): Series | undefined => list?.find((one) => !taken.has(one));
    const byLabel = (unit: Unit): Series | undefined =>
      this.all.length > MAX_SEARCHED
        ? undefined
        : bestMatch(parseLabel(unit.label), this.all.filter((series) => !taken.has(series)));
    const isFirstRun = this.all.length === 0;
    const unmatched = run.boot.units.toSorted((a, b) => a.index - b.index)
      .filter((unit) => !claim(unit, firstFree(this.#byName.get(`${unit.kind} ${unit.name}`))))
      .filter((unit) => isFirstRun || !claim(unit, byLabel(unit)))
      .filter((unit) => !claim(unit, firstFree(this.#byFingerprint.get(`${unit.kind} ${fingerprint(unit.name)}`))));
    for (const unit of unmatched) claim(unit, this.#begin(unit));
  }

  #begin({ kind, name, label }: Unit): Series {
    const listIn = (map: Map<string, Series[]>, key: string): Series[] => map.get(key) ?? map.set(key, []).get(key)!;
    const namesakes = listIn(this.#byName, `${kind} ${name}`);
    const series: Series = {
      name: namesakes.length > 0 ? `${name} #${namesakes.length + 1}` : name,
      label: parseLabel(label),
      found: { before: [], after: [] },
    };
    for (const list of [this.all, namesakes, listIn(this.#byFingerprint, `${kind} ${fingerprint(name)}`)]) {
      list.push(series);
    }
    return series;
  }
}

function measureOf({ name, found }: Series): Measure {
  const samples = mapSides(found, (side) => side.map(({ unit }) => unit.seconds));
  const [{ run, unit }] = median(samples.after) >= median(samples.before) ? found.after : found.before;
  const lineAt = (index: number): Line => run.lines[Math.min(positionOf(run.lines, index), run.lines.length - 1)];
  const lines: [LineRef, LineRef] = [refTo(run, lineAt(unit.index)), refTo(run, lineAt(unit.end.index))];
  return { name, kind: "unit", stage: lineAt(unit.index).stage, samples, lines };
}

/** The units that both sides have, and those that most runs of only one side have, longest first. */
export function unitMeasures(runs: Sides<readonly Run[]>): { measures: Measure[]; lone: Sides<LoneUnit[]> } {
  const matcher = new UnitMatcher();
  for (const side of SIDES) for (const run of runs[side]) matcher.add(run, side);
  const isShared = ({ found }: Series): boolean => found.before.length > 0 && found.after.length > 0;
  const lone = mapSides(
    runs,
    ({ length }, side) =>
      matcher.all.filter((series) => !isShared(series) && series.found[side].length > length / 2)
        .map(({ name, found }) => ({ name, seconds: median(found[side].map(({ unit }) => unit.seconds)) }))
        .sort((a, b) => b.seconds - a.seconds),
  );
  return { measures: matcher.all.filter(isShared).map(measureOf), lone };
}
