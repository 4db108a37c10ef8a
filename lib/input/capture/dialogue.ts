/** `--expect`, `--send`, `--until` and `--fail-on`: what a script waits for, and what it answers. */
import { concat } from "../../base/bytes/concat.ts";
import { UserError } from "../../base/errors/user_error.ts";
import type { CaptureEvent } from "./messages.ts";
import { printable } from "../../base/text/printable.ts";

/** `text` is what the record says was sent. A secret has none. */
export type Step = { readonly expect: RegExp } | { readonly send: Uint8Array; readonly text?: string };

/** Types to the board, and records the event if there is one. */
export type Send = (bytes: Uint8Array, event?: CaptureEvent) => void;

export interface Script {
  /** Taken in order, each once. */
  readonly steps: readonly Step[];
  /** They count only once the steps are done, so that a prompt can both begin a script and end it. */
  readonly until: readonly RegExp[];
  readonly failOn: readonly RegExp[];
}

const ESCAPES: Readonly<Record<string, number>> = { r: 13, n: 10, t: 9, e: 27, "\\": 92 };
/** The answer to such a prompt is a secret, though nobody marked it. */
const ASKS_FOR_SECRET = /\b(?:pass(?:word|phrase|code|wd)|pin|secret|token)\b[^:]*[:?>]\s*$/i;

/** The bytes for `--send TEXT`. What Return sends follows, unless the text ends in a line end or in `\c`. */
export function sendBytes(text: string, returnKey: readonly number[] = [ESCAPES.r]): Uint8Array {
  const parts = text.split(/\\(x[\da-f]{2}|.|$)/is);
  const isBare = parts.at(-2) === "c" && parts.at(-1) === "";
  const bytes = concat((isBare ? parts.slice(0, -2) : parts).map((part, index) => {
    if (index % 2 === 0) return new TextEncoder().encode(part);
    const byte = part.length === 3 ? parseInt(part.slice(1), 16) : ESCAPES[part];
    if (byte !== undefined) return Uint8Array.of(byte);
    throw new UserError(`--send does not know \\${part}`, "It takes \\r \\n \\t \\e \\xHH \\\\, and \\c at the end.");
  }));
  const endsLine = bytes.at(-1) === ESCAPES.r || bytes.at(-1) === ESCAPES.n;
  return isBare || endsLine ? bytes : concat([bytes, Uint8Array.from(returnKey)]);
}

/** A script as it is played. */
export class Dialogue {
  readonly #script: Script;
  readonly #send: Send;
  #next = 0;
  #isStarted = false;
  #isAskedForSecret = false;
  /** By source: the start of its open line that an `--expect` has matched, and which must not match again. */
  readonly #answered = new Map<number, string>();

  constructor(script: Script, send: Send) {
    this.#script = script;
    this.#send = send;
  }

  /** False if no line can matter, which spares a plain capture the work. */
  get isListening(): boolean {
    const { steps, until, failOn } = this.#script;
    return this.#next < steps.length || until.length > 0 || failOn.length > 0;
  }

  /** What must still come for the script to have succeeded. */
  get awaited(): RegExp | undefined {
    const step = this.#script.steps.slice(this.#next).find((step) => "expect" in step);
    return step?.expect ?? this.#script.until[0];
  }

  /** Says that the source to send to is open. */
  start(): void {
    this.#isStarted = true;
    this.#sendDue();
  }

  /** Takes a line, which may be seen again while it is open. */
  hear(text: string, source: number, isOpen: boolean): "passed" | "failed" | undefined {
    const { steps, until, failOn } = this.#script;
    const answered = this.#answered.get(source) ?? "";
    if (!isOpen) this.#answered.delete(source);
    if (failOn.some((pattern) => pattern.test(text))) return "failed";
    const fresh = text.startsWith(answered) ? text.slice(answered.length) : text;
    const step = steps.at(this.#next);
    if (step === undefined) return until.some((pattern) => pattern.test(fresh)) ? "passed" : undefined;
    if ("expect" in step && step.expect.test(fresh)) {
      if (isOpen) this.#answered.set(source, text);
      this.#isAskedForSecret = ASKS_FOR_SECRET.test(text.slice(-200));
      this.#next++;
      this.#sendDue();
    }
    return undefined;
  }

  #sendDue(): void {
    for (let step; this.#isStarted && (step = this.#script.steps.at(this.#next)) && "send" in step; this.#next++) {
      const text = this.#isAskedForSecret ? undefined : step.text;
      this.#isAskedForSecret = false;
      const event = { text: `sent "${printable(text ?? "")}"`, data: { event: "sent", text } };
      this.#send(step.send, text === undefined ? undefined : event);
    }
  }
}
