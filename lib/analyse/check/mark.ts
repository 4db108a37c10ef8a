/** A line that may turn out to matter, with what is gathered about it while the next lines come. */
import type { Level } from "../../record/record.ts";
import { statementOf } from "../lines/message.ts";
import { type Moment, quoteOf } from "../lines/moment.ts";
import type { ShownLine } from "./log_check.ts";
import type { Sign } from "./sign_finder.ts";
import { signatureOf } from "./signature.ts";

export interface Mark {
  readonly line: Moment;
  /** Absent on a line that only its level marks. */
  readonly sign: Sign | undefined;
  /** The level at which it is a finding, if it is one. */
  readonly level: Level | undefined;
  /** The board's lines before it, itself, and those after it. */
  readonly context: Moment[];
  /** The top frames of its trace. */
  readonly trace: Moment[];
  /** The first function that its trace names. */
  where: string | undefined;
}

export function markOf(line: Moment, sign: Sign | undefined, level?: Level, context: Moment[] = []): Mark {
  return { line, sign, level, context, trace: [], where: undefined };
}

export function signatureOfMark({ line, where }: Mark): string {
  return signatureOf(statementOf(line.record), where);
}

export function shownLine(line: Moment): ShownLine {
  const { frames } = line.record;
  return frames === undefined ? quoteOf(line) : { ...quoteOf(line), frames };
}
