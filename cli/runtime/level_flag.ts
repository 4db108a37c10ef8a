import { LEVELS } from "../../lib/record/record.ts";

/** As syslog and most loggers spell them. */
const LEVEL_NAMES: ReadonlyMap<string, string> = new Map([
  ...LEVELS.map((level) => [level, level] as const),
  ...Object.entries({ critical: "fatal", crit: "fatal", err: "error", warning: "warn" }),
]);

/** What every `--level` takes. */
export const LEVEL_VALUE = { value: "LEVEL", choices: LEVELS, synonyms: LEVEL_NAMES } as const;
