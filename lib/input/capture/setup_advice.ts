import { BaudCheck } from "./baud_check.ts";
import type { ChannelOptions } from "./channel.ts";
import { LineEndCheck } from "./line_end_check.ts";
import type { SourceSpec } from "./source_spec.ts";

type Warn = (message: string, hint?: string) => void;

/** Watches what may be a UART for signs that the capture is set up wrongly, and names each once. */
export class SetupAdvice {
  /** The port's rate, where it is known. */
  baud: number | undefined;
  readonly #name: string;
  readonly #warn: Warn;
  readonly #lineEndCheck: LineEndCheck | undefined;
  #baudCheck: BaudCheck | undefined;

  constructor({ type, src, name }: SourceSpec, { split, frameGapMs }: ChannelOptions, warn: Warn) {
    this.#name = name;
    this.#warn = warn;
    if (type === "command" || type === "stdin" || src === undefined) return;
    // Text in another code page would look like noise.
    if (frameGapMs === undefined && !split.encoding) this.#baudCheck = new BaudCheck();
    if ((split.cr ?? "auto") === "auto") this.#lineEndCheck = new LineEndCheck();
  }

  take(bytes: Uint8Array): void {
    if (this.#baudCheck?.findsNoise(bytes)) {
      this.#baudCheck = undefined;
      this.#warn(
        `the input from ${this.#name} looks like a wrong baud rate${this.baud ? ` (${this.baud})` : ""}`,
        "Common rates are 9600, 57600, 74880, 115200, 921600 and 1500000; -b sets a port's.",
      );
    }
    if (this.#lineEndCheck?.findsLoneCrs(bytes) && this.#baudCheck) {
      this.#warn(`${this.#name} seems to end its lines with CR alone`, "To see each, add --cr newline.");
    }
  }
}
