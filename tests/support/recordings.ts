/** The recorded boots in examples/, as the captures that replaying them would give, without the wait. */
import { LineStamper } from "../../lib/input/capture/line_stamper.ts";
import { Timeline } from "../../lib/input/capture/capture_clock.ts";
import { formatRecords } from "../../lib/record/ndjson/format_record.ts";
import { tempDir } from "./shell.ts";
import { readRecording } from "../../scripts/recording.ts";

const RECORDINGS = ["base-1", "base-2", "base-3", "slow-1", "slow-2", "slow-3"];

/** The records of one recording, as NDJSON. */
export function captureOf(name: string): string {
  const stamper = new LineStamper(new Timeline(() => Date.UTC(2026, 2, 1, 14)), undefined, {});
  const lines = readRecording(name).flatMap(({ seconds, bytes }) => stamper.push(bytes, seconds * 1000));
  return formatRecords([...lines, ...stamper.end()]);
}

/** A folder that holds each recording as NAME.ndjson. */
export function capturesFolder(): string {
  const folder = tempDir();
  for (const name of RECORDINGS) Deno.writeTextFileSync(`${folder}/${name}.ndjson`, captureOf(name));
  return folder;
}
