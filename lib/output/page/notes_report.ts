import { type Batches, isShown } from "../../record/record.ts";
import { RunJoiner } from "../../record/run_joiner.ts";
import { type NumberedLine, threadAsMarkdown } from "./notes_markdown.ts";
import { readNote, type Thread, threadsOf } from "../../record/page/note.ts";

interface OpenNote {
  readonly thread: Thread;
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
      const { thread, lines } = open.shift()!;
      yield gap + threadAsMarkdown(thread, lines[0].number, lines);
    }
  }
  for await (const batch of batches) {
    for (const record of batch) {
      if (!isShown(record) || record.kind === "spacer") continue;
      const number = joiner.number(record.run, record.n);
      for (const thread of record.notes ? threadsOf(record.notes.map(readNote)) : []) {
        open.push({ thread, last: number + (thread.note.lines ?? 1) - 1, lines: [], isWhole: false });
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
