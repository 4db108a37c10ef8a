import { parseTime } from "../base/time/wall_time.ts";
import type { LogRecord } from "./record.ts";
import { RunJoiner } from "./run_joiner.ts";

/** `n` or `t` as the page shows it: joined runs are numbered through, and placed by their time. Give it every line. */
export function joinedValue(name: "line" | "elapsed"): (record: LogRecord) => number | undefined {
  const joiner = new RunJoiner();
  return ({ run, n, t, time }) => {
    const line = joiner.number(run, n);
    if (name === "line") return line;
    if (t === undefined) return undefined;
    return Math.round(joiner.elapsed(t, time === undefined ? undefined : parseTime(time)) * 1e6) / 1e6;
  };
}
