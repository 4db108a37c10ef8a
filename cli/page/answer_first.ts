/** Puts the answer before a long log, so that a browser shows it while the rest is still loading. */
import type { ClassifyOptions } from "../../lib/classify/classifier.ts";
import { describePath, fileIdentity } from "../../lib/edge/files/file_identity.ts";
import { overwriteFile, overwriteStdout } from "../../lib/edge/files/overwrite.ts";
import type { AnswerAhead } from "../../lib/output/page/answer_ahead.ts";
import { slotContent, slotPlace } from "../../lib/record/page/answer_slot.ts";
import type { Batch } from "../../lib/record/record.ts";
import { isStdoutStored } from "../runtime/files_read.ts";
import { isStdout } from "../runtime/stdio.ts";

/** A shorter page has its answer before its first frame anyway, and its command is spared loading the analysis. */
const LONG_PAGE_BYTES = 1 << 20;

const encoder = new TextEncoder();

/** Takes away an answer that further lines may make wrong. */
export function clearAnswer(path: string): void {
  if (fileIdentity(path) !== undefined) overwriteFile(path, encoder.encode(slotContent("")), slotPlace);
}

/** Follows the writing of one page. It does nothing for a pipe, which cannot be gone back in. */
export class AnswerFirst {
  readonly #path: string | undefined;
  readonly #timeLimit: ClassifyOptions["timeLimit"];
  readonly #isLive: boolean;
  #held: Batch[] | undefined = [];
  #ahead: AnswerAhead | undefined;
  #head: Uint8Array | undefined;
  #size = 0;

  constructor(path: string | undefined, timeLimit: ClassifyOptions["timeLimit"], isLive: boolean) {
    this.#isLive = isLive;
    this.#path = path;
    this.#timeLimit = timeLimit;
  }

  /** Give it all HTML, in order. */
  count(html: string): Uint8Array {
    const bytes = encoder.encode(html);
    this.#head ??= bytes;
    this.#size += bytes.length;
    return bytes;
  }

  async push(batch: Batch): Promise<void> {
    this.#ahead?.push(batch);
    this.#held?.push(batch);
    if (this.#held === undefined || this.#size < LONG_PAGE_BYTES) return;
    const path = this.#path;
    if (isStdout(path) ? isStdoutStored() : describePath(path)?.isFile) {
      this.#ahead = new (await import("../../lib/output/page/answer_ahead.ts")).AnswerAhead(
        this.#held,
        this.#timeLimit,
        !this.#isLive,
      );
    }
    this.#held = undefined;
  }

  /** Call it once the page is whole, and has its name. */
  fillIn(): void {
    const markup = this.#ahead?.end();
    if (markup === undefined) return;
    const [path, bytes] = [this.#path, encoder.encode(slotContent(markup))];
    if (isStdout(path)) overwriteStdout(bytes, slotPlace(this.#head!)!, this.#size);
    // After Ctrl-C the name may still be that of an older page.
    else if (describePath(path)?.size === this.#size) overwriteFile(path, bytes, slotPlace);
  }
}
