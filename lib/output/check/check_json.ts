/** The report of `l2h-check --json`. */
import { type CheckedLog, groupByCause } from "../../analyse/check/many_logs.ts";
import { describeOutcome, keyLine } from "./check_wording.ts";

/** A position among the records means nothing outside this process. */
function withoutIndex(key: string, value: unknown): unknown {
  return key === "index" ? undefined : value;
}

/** In pieces, since the findings of many logs may be more than one string holds. */
export function* checkJson(logs: readonly CheckedLog[]): Generator<string> {
  yield '{"report":"check","version":1,"logs":[';
  for (const [at, { file, omittedBoots, ...log }] of logs.entries()) {
    yield (at === 0 ? "" : ",") +
      JSON.stringify({ file, ...log, omittedBoots: omittedBoots || undefined }, withoutIndex);
  }
  const groups = groupByCause(logs).map(({ example, ...group }) => (
    { ...group, outcome: example.outcome, summary: describeOutcome(example), text: keyLine(example)?.text }
  ));
  yield `],"groups":${JSON.stringify(groups)}}\n`;
}
