/** `--text`: a capture in tslog's format. */
import { tslogStamp } from "../../lib/base/time/wall_time.ts";
import { textLines } from "../../lib/output/text/text_writer.ts";
import { type Batch, type Batches, isShown, type LogRecord, recordWith } from "../../lib/record/record.ts";
import { PartialSettler } from "../../lib/record/settle_partials.ts";
import { isScreen } from "../runtime/screen.ts";
import { stdout } from "../runtime/stdio.ts";

type Render = (record: LogRecord) => string;

function renderer(namesSources: boolean): Render {
  return ({ time = "", src, text }) =>
    `${tslogStamp(time)} ${namesSources && src !== undefined ? `[${src}] ` : ""}${text}`;
}

/** Gives the text for the finished lines of each batch, and without a batch for the rest. */
export function textFormat(namesSources: boolean): (batch?: Batch) => string {
  const [settler, render] = [new PartialSettler(), renderer(namesSources)];
  return (batch) => textLines(batch ? settler.push(batch) : settler.end(), render);
}

/** Records whose whole text is the stamped line. A marker or an event leaves the run, so that it ends no open line. */
async function* restamped(batches: Batches, render: Render): AsyncGenerator<Batch> {
  for await (const batch of batches) {
    yield batch.filter(isShown).map((record) => {
      const { run, n, src, kind } = record;
      const text = render(record);
      return recordWith(kind === undefined || kind === "partial" ? { run, n, src, kind, text } : { text });
    });
  }
}

/** A file gets each line when it is finished. A terminal shows a prompt at once. */
export async function writeText(batches: Batches, namesSources: boolean): Promise<void> {
  if (isScreen(Deno.stdout)) {
    return (await import("../view/show.ts")).show(restamped(batches, renderer(namesSources)), { colour: false });
  }
  const format = textFormat(namesSources);
  for await (const batch of batches) await stdout.write(format(batch));
  await stdout.write(format());
}
