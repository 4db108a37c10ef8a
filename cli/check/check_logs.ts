/** Checks logs one after another, or many files side by side. */
import { Checker, type CheckOptions } from "../../lib/analyse/check/checker.ts";
import type { CheckedLog } from "../../lib/analyse/check/many_logs.ts";
import { UserError } from "../../lib/base/errors/user_error.ts";
import { type ByteSource, failedSource } from "../../lib/base/streams/byte_source.ts";
import { inOrder, type Job, type Pool } from "../../lib/base/streams/pool.ts";
import { fileSource } from "../../lib/edge/files/file_source.ts";
import type { NamedLog } from "../../lib/input/reader.ts";
import type { Batches } from "../../lib/record/record.ts";
import { type InputFlags, readLogs } from "../runtime/input.ts";
import { interrupted } from "../runtime/interrupt.ts";
import { warn } from "../runtime/stdio.ts";

type Options = CheckOptions & { readonly warn: typeof warn };

/** `prepare` gives the records that the check is to see. */
export async function checkLogs(
  logs: AsyncIterable<NamedLog>,
  options: Options,
  prepare: (batches: Batches) => Batches = (batches) => batches,
): Promise<CheckedLog[]> {
  const checked: CheckedLog[] = [];
  for await (const { name, batches } of logs) {
    const checker = new Checker(options);
    let error: string | undefined;
    try {
      for await (const batch of prepare(batches)) checker.push(batch);
    } catch (failure) {
      // One damaged log must not cost the answer for the others.
      if (!(failure instanceof UserError)) throw failure;
      options.warn(error = failure.message, failure.hint);
    }
    checked.push({ file: name, ...checker.result(), error });
  }
  return checked;
}

interface Settings {
  readonly flags: InputFlags;
  readonly known: ReadonlySet<string> | undefined;
}

/** The warnings wait here, so that they come in the order of the files. */
interface Checked {
  readonly logs: readonly CheckedLog[];
  readonly warnings: readonly Parameters<typeof warn>[];
}

async function checkSource(source: ByteSource, { flags, known }: Settings, pool?: Pool): Promise<Checked> {
  const warnings: Parameters<typeof warn>[] = [];
  const keep: typeof warn = (...warning) => void warnings.push(warning);
  const reading = { timeFormat: flags["time-format"], explain: flags.explain, readsAhead: true, warn: keep, pool };
  return { logs: await checkLogs(readLogs([source], flags, reading), { known, warn: keep }), warnings };
}

type FileName = Pick<ByteSource, "name" | "isMember">;

function reopened(file: FileName): ByteSource {
  try {
    return { ...fileSource(file.name), ...file };
  } catch (error) {
    return failedSource(file, error);
  }
}

export const CHECK_FILE: Job<Settings & { readonly file: FileName }, Checked> = {
  name: "check",
  work: (input) => checkSource(reopened(input.file), input),
};

/** A larger file would keep one thread busy long after the others, so its lines are shared instead. */
const MOST_BYTES_WHOLE = 8 << 20;

/** Gives whole files to the pool, and the lines of a large one to `scouts`. The result is that of `checkLogs`. */
export async function checkSideBySide(
  sources: readonly ByteSource[],
  settings: Settings,
  pool: Pool,
  scouts: Pool | undefined,
): Promise<CheckedLog[]> {
  let own: Promise<unknown> = Promise.resolve();
  async function* inTurn(): AsyncGenerator<ByteSource> {
    for (const source of sources) {
      // This thread takes one file at a time.
      await own;
      yield source;
    }
  }
  function start(source: ByteSource): Checked | Promise<Checked> {
    const { name, isMember, size = Infinity } = source;
    const isWhole = size <= MOST_BYTES_WHOLE && !interrupted.aborted && pool.wants(size) && pool.hasRoom;
    if (isWhole) return pool.run(CHECK_FILE, { file: { name, isMember }, ...settings });
    return own = checkSource(source, settings, size > MOST_BYTES_WHOLE ? scouts : undefined);
  }
  const checked: CheckedLog[] = [];
  for await (const [, { logs, warnings }] of inOrder(inTurn(), 20 * pool.depth, start)) {
    for (const warning of warnings) warn(...warning);
    checked.push(...logs);
  }
  return checked;
}
