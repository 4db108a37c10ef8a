/** Takes a stream through a redactor. A partial may hold half a value, so it is cut short until its line is whole. */
import type { Batch, Batches, LogRecord } from "../../record/record.ts";
import { PartialSettler, settlePartials } from "../../record/settle_partials.ts";
import type { Redactor } from "./redactor.ts";

/** A first pass, after which each value is replaced on the lines before its label too. */
export async function learnStream(batches: Batches, redactor: Redactor): Promise<void> {
  for await (const batch of settlePartials(batches)) redactor.learn(batch);
  redactor.restart();
}

function redactBatch(batch: Batch, settler: PartialSettler, redactor: Redactor): Batch {
  const pieces: Batch[] = [];
  const add = (records: Batch): void => {
    const settled = settler.push(records);
    redactor.redact(settled);
    pieces.push(settled);
  };
  let from = 0;
  batch.forEach((record: LogRecord, at) => {
    if (record.kind !== "partial") return;
    add(batch.slice(from, from = at + 1));
    const shown = redactor.preview(record);
    if (shown !== undefined) pieces.push([shown]);
  });
  add(batch.slice(from));
  return pieces.length === 1 ? pieces[0] : pieces.flat();
}

/** The stream with its values replaced. A partial that nothing replaces comes again as a line. */
export async function* redactStream(batches: Batches, redactor: Redactor): AsyncGenerator<Batch> {
  const settler = new PartialSettler({ isLive: true });
  try {
    for await (const batch of batches) yield redactBatch(batch, settler, redactor);
  } finally {
    // If the input fails, the lines before the failure still come out.
    const rest = settler.end();
    redactor.redact(rest);
    redactor.restart();
    if (rest.length > 0) yield rest;
  }
}
