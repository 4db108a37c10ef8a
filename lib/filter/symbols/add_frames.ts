import type { SymbolsSection } from "../../classify/rules/symbols_section.ts";
import type { Batch, Batches, Frame, LogRecord } from "../../record/record.ts";
import { type Doubt, Locator } from "./locator.ts";
import type { Program } from "./program.ts";
import { TraceReader } from "./trace_reader.ts";

export interface FrameOptions {
  readonly programs: readonly Program[];
  /** The `symbols` sections of users' rule files. */
  readonly rules?: readonly SymbolsSection[];
  readonly warn: (message: string, hint?: string) => void;
}

/** A trace through every module of a kernel should not bury the log in warnings. */
const MAX_WARNINGS = 10;

/** The boot that a source is in. */
interface CurrentBoot extends Pick<LogRecord, "run" | "boot"> {
  readonly locator: Locator;
}

/** Gives `frames` to each classified line that names places in the programs. It holds no line back. */
export async function* addFrames(batches: Batches, { programs, rules, warn }: FrameOptions): AsyncGenerator<Batch> {
  const reader = new TraceReader(rules);
  const topics = new Set<string>();
  const doubt: Doubt = (topic, message, hint) => {
    if (topics.size < MAX_WARNINGS && topics.size < topics.add(topic).size) warn(message, hint);
  };
  const boots = new Map<string | undefined, CurrentBoot>();
  const locatorOf = ({ src, run, boot }: LogRecord): Locator => {
    const current = boots.get(src);
    if (current !== undefined && current.run === run && current.boot === boot) return current.locator;
    return boots.set(src, { run, boot, locator: new Locator(programs, doubt) }).get(src)!.locator;
  };
  let firstMissed: string | undefined;
  let hasFrames = false;
  for await (const batch of batches) {
    for (const record of batch) {
      if (record.kind !== undefined) continue;
      const { text, n } = record;
      const [mark, offset] = [reader.build(text), reader.move(text)];
      if (mark !== undefined) locatorOf(record).noteBuild(mark, n);
      if (offset !== undefined) locatorOf(record).noteMove(offset, n);
      const frames: Frame[] = [];
      for (const mention of reader.mentions(text)) {
        const found = locatorOf(record).locate(mention, n);
        const places = found === undefined ? [] : await found.program.placesOf(found.address);
        frames.push(...places.map((place) => ({ address: mention.spelling, ...place })));
        if (found === undefined) firstMissed ??= `${mention.spelling} on line ${n}`;
        else hasFrames = true;
      }
      if (frames.length > 0) record.frames = frames;
    }
    yield batch;
  }
  if (firstMissed !== undefined && !hasFrames && topics.size === 0) {
    warn(
      `no address of the log is in the code that --elf names; the first is ${firstMissed}`,
      "Is it another program? If the code ran at other addresses than it was linked for, give --elf FILE@OFFSET.",
    );
  }
}
