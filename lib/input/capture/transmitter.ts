import { systemError } from "../../base/errors/user_error.ts";
import { type ControlLine, describeLines, type SerialSettings } from "./line_settings.ts";
import { type Link, pause } from "./link.ts";
import type { Action, News } from "./messages.ts";

/** Pauses for a board that drops fast typing, in milliseconds. */
export interface SendPace {
  readonly characterMs: number;
  readonly lineMs: number;
}

const [LF, CR, ESC] = [0x0a, 0x0d, 0x1b];
const RESET_MS = 100;
/** A long text goes in pieces, so that it can be cancelled. */
const PIECE_BYTES = 1024;
/** An arrow key, or the terminal's answer to a query. With pauses in it, a program would take it for several keys. */
const LONGEST_KEY_BYTES = 12;

const VERBS: Readonly<Record<Action["type"], string>> = {
  send: "send to",
  break: "send a break to",
  reset: "reset",
  "show lines": "read the lines of",
  toggle: "move a line of",
  baud: "set the rate of",
};

/** A link's method, which the action needs. */
function needed<Method>(method: Method | undefined, link: Link): Method {
  if (method !== undefined) return method;
  throw new Error(link.line && link.sendBreak ? "its driver cannot" : "it is not a serial port");
}

/** Does to one source what is ordered, in order. */
export class Transmitter {
  /** The settings for the next link: those of the command line, with what was changed by hand. */
  settings: SerialSettings;
  readonly #name: string;
  readonly #pace: SendPace;
  readonly #link: () => Link | undefined;
  readonly #tell: (news: News) => void;
  #queue: Promise<void> = Promise.resolve();
  #cancellations = 0;

  constructor(
    source: { readonly name: string; readonly settings: SerialSettings },
    pace: SendPace,
    link: () => Link | undefined,
    tell: (news: News) => void,
  ) {
    this.#name = source.name;
    this.settings = source.settings;
    this.#pace = pace;
    this.#link = link;
    this.#tell = tell;
  }

  /** Resolves when all that was ordered so far is done. */
  get done(): Promise<void> {
    return this.#queue;
  }

  cancel(): void {
    this.#cancellations++;
  }

  add(action: Action): void {
    const before = this.#cancellations;
    const isCancelled = (): boolean => this.#cancellations !== before;
    this.#queue = this.#queue.then(() => {
      if (isCancelled()) return;
      const link = this.#link();
      if (link === undefined) throw new Error("it is not connected");
      return this.#act(action, link, isCancelled);
    }).catch((error) => {
      const { message } = systemError(`cannot ${VERBS[action.type]} ${this.#name}`, error);
      if (!isCancelled()) this.#tell({ type: "notice", message });
    });
  }

  async #act(action: Action, link: Link, isCancelled: () => boolean): Promise<void> {
    switch (action.type) {
      case "send":
        return this.#send(action, link, isCancelled);
      case "break": {
        const sendBreak = needed(link.sendBreak, link);
        this.#tell({ type: "event", text: "break sent", data: { event: "break" } });
        return sendBreak();
      }
      case "reset":
        return this.#reset(link);
      case "toggle":
        return this.#toggle(action.line, link);
      case "show lines":
        return this.#tell({ type: "notice", message: describeLines(await needed(link.readLines, link)()) });
      case "baud": {
        const line = await needed(link.setBaud, link)(action.baud);
        this.settings = { ...this.settings, baud: action.baud };
        return this.#tell({ type: "event", text: `now at ${line.baud} baud`, data: { event: "baud", ...line } });
      }
    }
  }

  async #send(action: Action & { type: "send" }, link: Link, isCancelled: () => boolean): Promise<void> {
    const { bytes, event, notice } = action;
    if (link.write === undefined) throw new Error("it can only be read");
    if (event) this.#tell({ type: "event", ...event });
    const { characterMs, lineMs } = this.#pace;
    const isOneKey = bytes[0] === ESC && bytes.length <= LONGEST_KEY_BYTES;
    const isPaced = characterMs + lineMs > 0 && !action.isUnpaced && !isOneKey;
    for (let at = 0, step = isPaced ? 1 : PIECE_BYTES; at < bytes.length; at += step) {
      if (isCancelled()) return;
      if (this.#link() !== link) throw new Error("it went away");
      const endsLine = bytes[at] === LF || bytes[at] === CR && bytes[at + 1] !== LF;
      const waitMs = isPaced ? characterMs + (endsLine ? lineMs : 0) : 0;
      await Promise.all([link.write(bytes.subarray(at, at + step)), waitMs > 0 && pause(waitMs)]);
    }
    if (notice) this.#tell({ type: "notice", message: notice });
  }

  /** One pulse serves both: RTS on with DTR off holds an ESP in reset, and DTR coming on resets an Arduino. */
  async #reset(link: Link): Promise<void> {
    const setLine = needed(link.setLine, link);
    this.#tell({ type: "event", text: "reset", data: { event: "reset" } });
    await setLine("dtr", false);
    await setLine("rts", true);
    await pause(RESET_MS);
    if (this.#link() !== link) return;
    await setLine("rts", this.settings.rts ?? true);
    await setLine("dtr", this.settings.dtr ?? true);
  }

  async #toggle(line: ControlLine, link: Link): Promise<void> {
    const setLine = needed(link.setLine, link);
    if (line === "rts" && this.settings.flow === "hard") throw new Error("--flow hard uses RTS");
    const isOn = !((await link.readLines?.())?.[line] ?? this.settings[line] ?? true);
    await setLine(line, isOn);
    this.settings = { ...this.settings, [line]: isOn };
    this.#tell({ type: "event", text: describeLines({ [line]: isOn }), data: { event: line, on: isOn } });
  }
}
