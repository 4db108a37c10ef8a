/** What a line showed about the lines before it, which a live classifier had written already. Works in a browser. */
import type { LogRecord } from "./record.ts";

/** From line `from` on, up to the next settlement or the line that carries it, these are the stage and the boot. */
export interface Settlement {
  readonly from: number;
  readonly stage?: string;
  readonly boot?: number;
  /** For `--explain`. */
  readonly why?: string;
}

function isSettlement(value: unknown): value is Settlement {
  const { from, stage = "", boot = 1, why = "" } = (value ?? {}) as Record<string, unknown>;
  return Number.isSafeInteger(from) && Number.isSafeInteger(boot) && boot as number > 0 &&
    typeof stage === "string" && typeof why === "string";
}

/** Gives a record the key `settles`. */
export function noteSettlements(record: LogRecord, settlements: readonly Settlement[], explains = false): void {
  const settles = explains ? settlements : settlements.map(({ from, stage, boot }) => ({ from, stage, boot }));
  record.extra = { ...record.extra, settles };
}

/** Takes the key `settles` off a record. It is rare, so it lives among the extra keys. */
export function takeSettlements(record: LogRecord): readonly Settlement[] | undefined {
  if (record.extra?.settles === undefined) return undefined;
  const { settles, ...rest } = record.extra;
  if (!Array.isArray(settles) || !settles.every(isSettlement)) return undefined;
  record.extra = Object.keys(rest).length > 0 ? rest : undefined;
  return settles;
}
