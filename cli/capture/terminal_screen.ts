/** The terminal on which a two-way console shows the board. */
import { printable } from "../../lib/base/text/printable.ts";
import type { ClassifyOptions } from "../../lib/classify/classifier.ts";
import type { Arrival } from "../../lib/input/capture/messages.ts";
import { ConsoleView, type ConsoleViewOptions } from "../../lib/output/console/console_view.ts";
import type { Batch } from "../../lib/record/record.ts";
import { onExit } from "../runtime/interrupt.ts";
import { screenSize } from "../runtime/screen.ts";
import { noticeText, useColour, writeNow } from "../runtime/stdio.ts";
import { givenTheme, type ThemeFlags, usualTheme } from "../runtime/theme_flags.ts";
import type { CaptureFlags } from "./capture_flags.ts";

/** How many arrivals wait while the screen is put to another use. Later ones are only recorded. */
const MOST_WAITING = 20_000;

type Stream = typeof Deno.stdout;

export class TerminalScreen {
  readonly view: ConsoleView;
  readonly #stream: Stream;
  /** Present while it is suspended. */
  #waiting: (() => void)[] | undefined;
  #hasEnded = false;

  constructor(stream: Stream, options: ConsoleViewOptions) {
    this.#stream = stream;
    this.view = new ConsoleView(options);
    onExit(() => this.end());
  }

  /** Writes past the view, while that is suspended. */
  write(text: string): void {
    if (text !== "") writeNow(this.#stream, text);
  }

  show(arrival: Arrival): void {
    this.#change(() => this.view.take(arrival));
  }

  showFrames(records: Batch): void {
    if (records.some(({ frames }) => frames !== undefined)) this.#change(() => this.view.showFrames(records));
  }

  /** Tells the user something at once, also in the middle of a program's picture. */
  say(message: string, hint?: string): void {
    const text = message.split("\n").map((line, index) =>
      index === 0 ? noticeText(line, hint) : `${printable(line)}\n`
    );
    if (this.#hasEnded) this.write(text.join(""));
    else this.#change(() => this.write(this.view.screen.makeRoom() + text.join("")));
  }

  clear(): void {
    this.#change(() => this.view.screen.clear());
  }

  /** Leaves the screen to a question or a command, with the cursor on a blank row. What comes meanwhile shows later. */
  suspend({ restoresModes = false }: { readonly restoresModes?: boolean } = {}): void {
    if (restoresModes) this.view.screen.restore();
    this.write(this.view.screen.makeRoom());
    this.#waiting ??= [];
  }

  /** Shows the end of a question and its answer, in the cursor's row. */
  prompt(text: string): void {
    this.write(`\r\x1b[K${printable(text).slice(1 - screenSize().columns)}`);
  }

  resume(): void {
    const waiting = this.#waiting ?? [];
    this.#waiting = undefined;
    this.#change(() => waiting.forEach((change) => change()));
    if (waiting.length === MOST_WAITING) this.say("the rest of what came meanwhile is recorded, but not shown");
  }

  /** Leaves the terminal as it was found, at the start of a row. */
  end(): void {
    this.resume();
    this.#change(() => this.view.screen.leaveLine());
    this.#hasEnded = true;
  }

  #change(change: () => void): void {
    if (this.#hasEnded) return;
    if (this.#waiting === undefined) {
      change();
      this.write(this.view.screen.flush());
    } else if (this.#waiting.length < MOST_WAITING) this.#waiting.push(change);
  }
}

export async function openTerminalScreen(
  stream: Stream,
  flags: CaptureFlags & ThemeFlags,
  classifying: ClassifyOptions,
  capture: Pick<ConsoleViewOptions, "sources" | "split" | "target" | "wallOffset" | "frameGapMs" | "answer">,
): Promise<TerminalScreen> {
  const { "time-column": column = "elapsed" } = flags;
  // It is asked for at every character.
  let size = screenSize();
  Deno.addSignalListener("SIGWINCH", () => size = screenSize());
  return new TerminalScreen(stream, {
    ...capture,
    size: () => size,
    paint: { colour: useColour(true), theme: await givenTheme(flags), usualTheme: await usualTheme(flags) },
    classifying,
    timeColumn: column === "none" ? "elapsed" : column,
    showsTimes: column !== "none",
    showsHex: flags.hex,
  });
}
