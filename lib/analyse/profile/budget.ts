import { formatDuration, parseDuration } from "../../base/time/duration.ts";
import { closest } from "../../base/errors/suggest.ts";
import { UserError } from "../../base/errors/user_error.ts";
import { STAGES } from "../../record/record.ts";
import type { Boot } from "./boot_profile.ts";
import { stageSeconds } from "./stage_seconds.ts";

/** The most that the total, a stage or a unit may take. */
export interface Budget {
  readonly name: string;
  readonly limit: number;
}

/** How one boot did. What cannot be shown to be within its budget fails. */
export interface Verdict extends Budget {
  readonly seconds: number | null;
  readonly result: "ok" | "over" | "not reached" | "not finished" | "no times";
}

/** What a boot says about the thing that a budget names. */
interface Reading {
  readonly seconds: number | null;
  readonly doubt?: Exclude<Verdict["result"], "ok" | "over">;
}

const BUILT_IN_NAMES: readonly string[] = ["total", ...STAGES];

/** Reads `kernel=4s`, or several, like `kernel=4s,total=40s`. A unit's name may have commas and spaces of its own. */
export function parseBudgets(list: string): Budget[] {
  return list.trim().split(/(?<==\s*\d[\w.]*)(?:\s*[,;]\s*|\s+(?=[a-z][\w.@-]*=))(?=\S)/i).map((text) => {
    const [, name, limit] = /^(.*\S)\s*=\s*(.*?)[,;]?$/.exec(text) ?? [];
    if (name !== undefined) return { name, limit: parseDuration(limit, `--budget ${name}`) };
    throw new UserError(`--budget needs NAME=DURATION, not "${text}"`, "Write it like total=30s or kernel=4s,init=9s.");
  });
}

function readTotal({ total, endedBy, atLeast }: Boot): Reading {
  return { seconds: total, doubt: endedBy === "last line" ? "not reached" : atLeast && "no times" };
}

function readStage(boot: Boot, name: string): Reading | undefined {
  const spans = boot.stages.some((span) => span.stage === name) ? boot.stages : boot.laterStages;
  const own = spans.filter((span) => span.stage === name);
  if (own.length === 0) return undefined;
  const seconds = stageSeconds(spans, name);
  if (boot.endedBy === "last line" && own.at(-1) === spans.at(-1)) return { seconds, doubt: "not finished" };
  return { seconds, doubt: own.some((span) => span.atLeast) ? "no times" : undefined };
}

function readUnit({ units, unfinished }: Boot, name: string): Reading | undefined {
  const isNamed = (unit: { readonly name: string }): boolean => unit.name === name || unit.name === `${name}.service`;
  if (unfinished.some(isNamed)) return { seconds: null, doubt: "not finished" };
  const own = units.filter(isNamed);
  if (own.length === 0) return undefined;
  return { seconds: own[0].seconds, doubt: own.every((unit) => unit.failed) ? "not finished" : undefined };
}

function read(boot: Boot, name: string): Reading | undefined {
  // The login stage is the prompt itself, so the only time that it can stand for is the time until then.
  const isTotal = name === "total" || name === "login" && boot.endedBy === "prompt";
  return isTotal ? readTotal(boot) : readStage(boot, name) ?? readUnit(boot, name);
}

export function checkBudget(boot: Boot, budget: Budget): Verdict {
  const { seconds, doubt } = read(boot, budget.name) ?? { seconds: null, doubt: "not reached" };
  const result = seconds !== null && seconds > budget.limit ? "over" : doubt ?? (seconds === null ? "no times" : "ok");
  return { ...budget, seconds, result };
}

/** Whether it is no boot, and was captured beside one, as the output of a command that switches the power on is. */
export function isBystander({ boot, run, src }: Boot, boots: readonly Boot[]): boolean {
  return boot === undefined &&
    boots.some((other) => other.boot !== undefined && other.run === run && other.src !== src);
}

/** The boots that budgets are for. One that was told to reset, or began before the log did, never had a chance. */
export function budgetedBoots(boots: readonly Boot[]): readonly Boot[] {
  const own = boots.filter((boot) => !isBystander(boot, boots));
  const whole = own.filter(({ check }) => check?.outcome !== "restarted");
  return whole.length > 0 ? whole : own;
}

/** Refuses a name that no boot has and that looks like a slip of the pen, which must not pass for a failed boot. */
export function checkBudgetName({ name }: Budget, boots: readonly Boot[]): void {
  if (BUILT_IN_NAMES.includes(name) || boots.some((boot) => read(boot, name) !== undefined)) return;
  const meant = closest(name, BUILT_IN_NAMES);
  if (/=\s*\d/.test(name)) throw new UserError(`--budget: "${name}" is no name`, "Put a comma between two budgets.");
  if (meant !== undefined) throw new UserError(`--budget: there is no stage "${name}"`, `Did you mean ${meant}?`);
}

/** A verdict in one line. */
export function describeVerdict({ name, limit, seconds, result }: Verdict): string {
  const budget = `its budget of ${formatDuration(limit)}`;
  switch (result) {
    case "ok":
      return `${name} took ${formatDuration(seconds!)}, within ${budget}`;
    case "over":
      return `${name} took ${formatDuration(seconds!)}, ${formatDuration(seconds! - limit)} over ${budget}`;
    case "not reached":
      return `${name === "total" ? "the end of the boot" : name} was never reached, so ${name} misses ${budget}`;
    case "not finished":
      return `${name} never finished, so it misses ${budget}`;
    case "no times":
      return `the log lacks the times to hold ${name} to ${budget}`;
  }
}
