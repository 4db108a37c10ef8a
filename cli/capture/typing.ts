/** The keys of a two-way console, and what each command after the escape key does. */
import { systemError, UserError } from "../../lib/base/errors/user_error.ts";
import { counted } from "../../lib/base/text/counted.ts";
import { printable } from "../../lib/base/text/printable.ts";
import { parseBaud } from "../../lib/edge/devices/parse_sources.ts";
import { hexText } from "../../lib/input/capture/frame_stamper.ts";
import { LineEditor } from "../../lib/input/capture/line_editor.ts";
import type { SourceOrder } from "../../lib/input/capture/messages.ts";
import type { SourceSpec } from "../../lib/input/capture/source_spec.ts";
import {
  ConsoleKeys,
  echoBytes,
  keyBytes,
  type KeyCommand,
  keyList,
  keyName,
  type KeyOptions,
  parseHexBytes,
} from "../../lib/input/capture/typed_keys.ts";
import type { Controls } from "./capture_controls.ts";
import { type Guest, runOnLine, runWithPortLent } from "./guest_command.ts";
import type { TerminalScreen } from "./terminal_screen.ts";

/** A file is held in memory while it goes. At 115200 baud, this much takes an hour and a half. */
const LARGEST_FILE_BYTES = 64 << 20;

function readFile(name: string): Uint8Array {
  const path = name.replace(/^~(?=\/)/, Deno.env.get("HOME") ?? "~");
  try {
    const { isFile, size } = Deno.statSync(path);
    if (!isFile || size > LARGEST_FILE_BYTES) throw new Error(isFile ? "it is larger than 64 MiB" : "it is no file");
    return Deno.readFileSync(path);
  } catch (error) {
    throw systemError(`cannot send ${name}`, error);
  }
}

export class Typing {
  readonly #sources: readonly SourceSpec[];
  readonly #options: KeyOptions;
  readonly #controls: Controls;
  readonly #screen: TerminalScreen | undefined;
  /** The last answer to each question, which Return alone gives again. */
  readonly #answers = new Map<string, string | undefined>();
  #echoes: boolean;
  /** A question that is being answered. It takes keys, and gives those that are left. */
  #question: ((typed: Uint8Array) => Uint8Array) | undefined;
  #guest: Guest | undefined;

  constructor(sources: readonly SourceSpec[], options: KeyOptions, controls: Controls, screen?: TerminalScreen) {
    this.#sources = sources;
    this.#options = options;
    this.#controls = controls;
    this.#screen = screen;
    this.#echoes = options.echoes;
    this.#answers.set("run", options.borrower);
  }

  async obey(keyboard: AsyncIterable<Uint8Array>): Promise<void> {
    const keys = new ConsoleKeys(this.#options.escape);
    for await (let typed of keyboard) {
      while (typed.length > 0) {
        if (this.#question) {
          typed = this.#question(typed);
          continue;
        }
        const [meaning, rest] = keys.next(typed);
        typed = rest;
        if (typeof meaning !== "string") this.#type(meaning);
        else if (this.#guest === undefined || meaning === "quit") this.#commands[meaning]();
        else if (meaning === "cancel") this.#guest.stop();
      }
    }
  }

  /** Ends a command that still runs. */
  end(): void {
    this.#guest?.stop();
  }

  readonly #commands: Readonly<Record<KeyCommand, () => void>> = {
    help: () => this.#controls.say(keyList(this.#options.escape).join("\n")),
    quit: () => this.#controls.order({ type: "stop", isInterrupt: false }),
    marker: () => this.#controls.mark(),
    times: () => this.#toggle("times", this.#screen?.view.toggleTimes()),
    echo: () => this.#toggle("local echo", this.#screen && (this.#echoes = !this.#echoes)),
    hex: () => this.#toggle("hex", this.#screen?.view.toggleHex(performance.now())),
    clear: () => this.#screen?.clear(),
    next: () => this.#next(),
    break: () => this.#order({ type: "break" }),
    reset: () => this.#order({ type: "reset" }),
    dtr: () => this.#order({ type: "toggle", line: "dtr" }),
    rts: () => this.#order({ type: "toggle", line: "rts" }),
    lines: () => this.#order({ type: "show lines" }),
    baud: () => this.#ask("baud rate", (rate) => this.#order({ type: "baud", baud: parseBaud(rate) })),
    "send file": () => this.#ask("file to send", (name) => this.#sendFile(name)),
    "send hex": () => this.#ask("bytes in hex", (text) => this.#sendHex(parseHexBytes(text))),
    cancel: () => {
      this.#order({ type: "cancel" });
      this.#controls.say("cancelled what was still to be sent");
    },
    lend: () => this.#lend(),
    run: () => this.#ask("run", (command) => this.#run(runWithPortLent, command)),
    transfer: () => this.#ask("run on the line", (command) => this.#run(runOnLine, command)),
  };

  #order(order: SourceOrder): void {
    this.#controls.order({ ...order, source: this.#controls.target });
  }

  #type(keys: Uint8Array): void {
    if (keys.length === 0) return;
    if (this.#guest) return this.#guest.type(keys);
    if (this.#controls.lent.has(this.#controls.target)) return this.#controls.say(this.#howToTakeBack);
    this.#order({ type: "send", bytes: keyBytes(keys, this.#options) });
    if (!this.#echoes) return;
    this.#screen?.show({ type: "bytes", source: this.#controls.target, bytes: echoBytes(keys), at: performance.now() });
  }

  get #howToTakeBack(): string {
    return `${keyName(this.#options.escape)} then p takes the port back, and so does kill -USR2 ${Deno.pid}`;
  }

  #toggle(name: string, isOn: boolean | undefined): void {
    this.#controls.say(isOn === undefined ? "the board is not shown here" : `${name} ${isOn ? "on" : "off"}`);
  }

  #next(): void {
    const target = this.#controls.target = (this.#controls.target + 1) % this.#sources.length;
    if (this.#screen) this.#screen.view.target = target;
    this.#controls.say(`typing to ${this.#sources[target].name}`);
  }

  #lend(): void {
    const isLent = this.#controls.lent.has(this.#controls.target);
    this.#order(isLent ? { type: "take back" } : { type: "lend", holdsPlace: false });
  }

  #sendFile(name: string): void {
    const bytes = readFile(name);
    const text = `sending ${printable(name)}, ${counted(bytes.length, "byte")}`;
    const event = { text, data: { event: "sent", file: name, bytes: bytes.length } };
    this.#order({ type: "send", bytes, event, notice: `${name} is sent` });
  }

  #sendHex(bytes: Uint8Array): void {
    const hex = hexText(bytes);
    this.#order({ type: "send", bytes, event: { text: `sent ${hex}`, data: { event: "sent", hex } } });
  }

  #run(run: typeof runOnLine, command: string): void {
    const source = this.#sources[this.#controls.target];
    this.#guest = run({ command, source, controls: this.#controls, screen: this.#screen });
    this.#guest.done.catch((error) => this.#complain(error)).finally(() => this.#guest = undefined);
  }

  #ask(label: string, act: (answer: string) => void): void {
    const [editor, last] = [new LineEditor(), this.#answers.get(label)];
    const prompt = `${label}${last ? ` [${last}]` : ""}: `;
    this.#screen?.suspend();
    this.#screen?.prompt(prompt);
    this.#question = (typed) => {
      const rest = editor.take(typed);
      this.#screen?.prompt(editor.state === "open" ? prompt + editor.text : "");
      if (editor.state === "open") return rest;
      this.#question = undefined;
      this.#screen?.resume();
      const answer = editor.state === "answered" && (editor.text.trim() || last);
      try {
        if (answer) act(answer);
        if (answer) this.#answers.set(label, answer);
      } catch (error) {
        this.#complain(error);
      }
      return rest;
    };
  }

  #complain(error: unknown): void {
    if (!(error instanceof UserError)) throw error;
    this.#controls.say(error.message, error.hint);
  }
}
