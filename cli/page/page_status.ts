/** What a terminal on standard error shows while a page is written: a live capture's lines, or a file's progress. */
import type { ByteSource } from "../../lib/base/streams/byte_source.ts";
import type { Batch } from "../../lib/record/record.ts";
import { writeStderr } from "../runtime/stdio.ts";
import type { ThemeFlags } from "../runtime/theme_flags.ts";

/** What the output side must know of the input. */
export interface PageInput {
  /** For the title, where nothing else gives one. */
  readonly name: string;
  /** Whether lines may come as they happen. */
  readonly isLive: boolean;
  /** Whether this process captures them. */
  readonly isCapture?: boolean;
  /** Shows the records' `frames` on a console, which has drawn the lines itself. */
  readonly showFrames?: (batch: Batch) => void;
  /** How much has been read, from 0 to 1. */
  readonly progress?: () => number;
}

export interface PageStatus {
  show(batch: Batch): void;
  end(): void;
}

const PROGRESS_AFTER_MS = 400;
const PROGRESS_EVERY_MS = 100;

/** Describes the sources. Read those of the result, which count their bytes. */
export function watchInputs(sources: readonly ByteSource[]): PageInput & { readonly sources: readonly ByteSource[] } {
  const paths = sources.map((source) => source.name).filter((name) => name !== "-" && !name.startsWith("/dev/fd/"));
  const total = sources.reduce((sum, source) => sum + (source.size ?? NaN), 0);
  let read = 0;
  async function* counted(source: ByteSource): AsyncGenerator<Uint8Array> {
    for await (const chunk of source.chunks) {
      read += chunk.length;
      yield chunk;
    }
  }
  return {
    name: paths.slice(0, 3).map((path) => path.replace(/.*\//s, "")).join(", ") + (paths.length > 3 ? ", …" : "") ||
      "Log",
    isLive: Number.isNaN(total),
    progress: total > 0 ? () => Math.min(1, read / total) : undefined,
    sources: sources.map((source) => ({ ...source, chunks: counted(source) })),
  };
}

function progressStatus(input: PageInput): PageStatus {
  let lines = 0;
  let due = performance.now() + PROGRESS_AFTER_MS;
  let isShown = false;
  return {
    show(batch: Batch): void {
      lines += batch.length;
      if (performance.now() < due) return;
      due = performance.now() + PROGRESS_EVERY_MS;
      isShown = true;
      const percent = input.progress ? `${Math.floor(100 * input.progress())}%, ` : "";
      writeStderr(`\r\x1b[K${percent}${String(lines).replace(/\B(?=(\d{3})+$)/g, ",")} lines`);
    },
    end(): void {
      if (isShown) writeStderr("\r\x1b[K");
      isShown = false;
    },
  };
}

/** Undefined where standard error is no terminal. */
export async function openPageStatus(input: PageInput, flags: ThemeFlags): Promise<PageStatus | undefined> {
  if (!Deno.stderr.isTerminal()) return undefined;
  return input.isLive ? (await import("../runtime/echo.ts")).openEcho(flags) : progressStatus(input);
}
