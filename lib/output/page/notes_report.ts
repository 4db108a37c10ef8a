import { type Batches, isShown } from "../../record/record.ts";
import { RunJoiner } from "../../record/run_joiner.ts";
import { noteAsMarkdown, type NumberedLine } from "./notes_markdown.ts";
import { type Note, readNote } from "../../record/page/note.ts";

interface OpenNote {
  readonly note: Note;
  readonly last: number;
  readonly lines: NumberedLine[];
  isWhole: boolean;
}

/** Every note of a stream without partials, with its lines, as pieces of Markdown. */
export async function* notesReport(batches: Batches): AsyncGenerator<string> {
  const joiner = new RunJoiner();
  const open: OpenNote[] = [];
  let gap = "";
  function* finished(): Generator<string> {
    for (; open[0]?.isWhole; gap = "\n") {
      const { note, lines } = open.shift()!;
      yield gap + noteAsMarkdown(note, lines);
    }
  }
  for await (const batch of batches) {
    for (const record of batch) {
      if (!isShown(record) || record.kind === "spacer") continue;
      const number = joiner.number(record.run, record.n);
      for (const note of record.notes?.map(readNote) ?? []) {
        open.push({ note, last: number + (note.lines ?? 1) - 1, lines: [], isWhole: false });
      }
      for (const entry of open) {
        if (!entry.isWhole && number <= entry.last) entry.lines.push({ number, text: record.text });
        entry.isWhole ||= number >= entry.last;
      }
      yield* finished();
    }
  }
  for (const entry of open) entry.isWhole = true;
  yield* finished();
}
