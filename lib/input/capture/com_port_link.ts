/** A serial port at the far end of a telnet connection (RFC 2217). The server answers each setting with what it made of it. */
import { UserError } from "../../base/errors/user_error.ts";
import {
  checkFraming,
  type ControlLine,
  type Framing,
  type LineDetails,
  lineDetails,
  type LineStates,
  PARITIES,
  type SerialSettings,
  unappliedNotice,
} from "./line_settings.ts";
import { BREAK_MS, type Link, pause, Unavailable } from "./link.ts";
import { comPortCommand } from "./telnet.ts";
import type { TelnetLink } from "./telnet_link.ts";

const [BAUD, DATA_BITS, PARITY, STOP_BITS, CONTROL, MODEM_STATE] = [1, 2, 3, 4, 5, 7];
/** What the server adds to the number of a command. */
const SERVER = 100;
/** The value that changes nothing, and only asks. */
const ASK = 0;
/** The values of `CONTROL` come in groups. The first of each asks, and then come "on" and "off", or the `FLOWS`. */
const GROUPS = { flow: 0, break: 4, dtr: 7, rts: 10 } as const;
const FLOWS = ["none", "soft", "hard"] as const;
const MODEM_BITS = { cts: 0x10, dsr: 0x20, dcd: 0x80, ri: 0x40 } as const;
const ONE_AND_A_HALF_STOP_BITS = 3;

const ANSWER_MS = 5000;
/** A server may not answer at all about a line that its port lacks. Meanwhile the first bytes wait to be stamped. */
const CONTROL_ANSWER_MS = 500;

/** Answers are matched to questions by this, since those to `CONTROL` may overtake each other. */
function topicOf([command, value]: readonly number[]): string {
  const group = command === CONTROL ? Object.values(GROUPS).findLast((first) => first <= value) : "";
  return `${command} ${group}`;
}

class ComPort {
  readonly #link: TelnetLink;
  readonly #name: string;
  readonly #answers = new Map<string, readonly number[]>();
  #modemState: number | undefined;

  constructor(link: TelnetLink, name: string) {
    this.#link = link;
    this.#name = name;
    link.onComPort = (commands): void => {
      for (const [number, ...value] of commands) {
        if (number - SERVER === MODEM_STATE) this.#modemState = value[0];
        else this.#answers.set(topicOf([number - SERVER, ...value]), value);
      }
    };
  }

  async negotiate(): Promise<void> {
    const { telnet } = this.#link;
    this.#link.say(telnet.askForComPort());
    await this.#until(() => telnet.hasComPort !== undefined, ANSWER_MS);
    if (telnet.hasComPort) return;
    throw new UserError(
      `${this.#name} does not speak RFC 2217`,
      "Turn it on in the server (ser2net: telnet(rfc2217)), or use telnet:// or tcp://.",
    );
  }

  /** Sets what is named, and reads back the whole. */
  async frame(wanted: SerialSettings): Promise<LineDetails> {
    const { baud = ASK, dataBits = ASK, parity, stopBits = ASK } = wanted;
    const [rate, bits, parityNumber, stops] = await this.#ask([
      [BAUD, ...[24, 16, 8, 0].map((shift) => baud >>> shift & 0xff)],
      [DATA_BITS, dataBits],
      [PARITY, parity === undefined ? ASK : PARITIES.indexOf(parity) + 1],
      [STOP_BITS, stopBits],
    ], ANSWER_MS);
    if (!rate || !bits || !parityNumber || !stops) {
      throw new UserError(`${this.#name} does not confirm the port's settings`, "Check them, or use telnet://.");
    }
    const got: Framing = {
      baud: rate.slice(0, 4).reduce((sum, byte) => 256 * sum + byte, 0),
      dataBits: bits[0],
      parity: PARITIES[parityNumber[0] - 1] ?? "none",
      stopBits: stops[0] === ONE_AND_A_HALF_STOP_BITS ? 1.5 : stops[0],
    };
    checkFraming(this.#name, wanted, got);
    return lineDetails(this.#name, got);
  }

  /** Sets what is named of flow control, RTS and DTR, and gives what the server confirms of those. */
  async control({ flow, rts, dtr }: SerialSettings): Promise<SerialSettings> {
    const wanted = { flow: flow && FLOWS.indexOf(flow) + 1, rts: onOrOff(rts), dtr: onOrOff(dtr) };
    const got = await this.#control(wanted);
    return { flow: FLOWS[(got.flow ?? 0) - 1], rts: isOn(got.rts), dtr: isOn(got.dtr) };
  }

  async readLines(): Promise<LineStates> {
    const { dtr, rts } = await this.#control({ dtr: ASK, rts: ASK });
    const state = this.#modemState;
    const inputs = state === undefined
      ? []
      : Object.entries(MODEM_BITS).map(([line, bit]) => [line, (state & bit) > 0]);
    if (inputs.length === 0 && !dtr && !rts) throw new Error("the server does not tell");
    return { dtr: isOn(dtr), rts: isOn(rts), ...Object.fromEntries(inputs) };
  }

  async sendBreak(): Promise<void> {
    this.#link.say(comPortCommand([CONTROL, GROUPS.break + onOrOff(true)!]));
    await pause(BREAK_MS);
    this.#link.say(comPortCommand([CONTROL, GROUPS.break + onOrOff(false)!]));
  }

  /** Values are counted within their groups, both ways. */
  async #control(values: ControlValues): Promise<ControlValues> {
    const groups = (Object.keys(values) as (keyof typeof GROUPS)[]).filter((group) => values[group] !== undefined);
    const answers = await this.#ask(
      groups.map((group) => [CONTROL, GROUPS[group] + values[group]!]),
      CONTROL_ANSWER_MS,
    );
    return Object.fromEntries(groups.map((group, at) => [group, answers[at] && answers[at][0] - GROUPS[group]]));
  }

  /** The value that answers each command; undefined for those that got none in time. */
  async #ask(commands: readonly number[][], patienceMs: number): Promise<(readonly number[] | undefined)[]> {
    const topics = commands.map(topicOf);
    for (const topic of topics) this.#answers.delete(topic);
    for (const command of commands) this.#link.say(comPortCommand(command));
    await this.#until(() => topics.every((topic) => this.#answers.has(topic)), patienceMs);
    return topics.map((topic) => this.#answers.get(topic));
  }

  async #until(isDone: () => boolean, patienceMs: number): Promise<void> {
    const timeOut = pause(patienceMs);
    while (!isDone()) {
      const isOpen = await Promise.race([this.#link.receive(), timeOut]);
      if (isOpen === undefined) return;
      if (!isOpen) throw new Unavailable(`${this.#name} hung up`, "Its port may be missing or in use; --wait waits.");
    }
  }
}

type ControlValues = { readonly [Group in keyof typeof GROUPS]?: number };

function onOrOff(state: boolean | undefined): number | undefined {
  return state === undefined ? undefined : state ? 1 : 2;
}

function isOn(value: number | undefined): boolean | undefined {
  return value ? value === 1 : undefined;
}

/** Sets the port up. What `settings` does not name stays as the server has it. */
export async function openComPortLink(link: TelnetLink, name: string, settings: SerialSettings): Promise<Link> {
  const port = new ComPort(link, name);
  const { flow, rts, dtr } = settings;
  try {
    await port.negotiate();
    const line = await port.frame(settings);
    return {
      canWait: false,
      line,
      notice: unappliedNotice({ flow, rts, dtr }, await port.control(settings), `${name} does not confirm it`),
      read: link.read,
      write: link.write,
      close: link.close,
      sendBreak: () => port.sendBreak(),
      readLines: () => port.readLines(),
      setBaud: (baud) => port.frame({ baud }),
      async setLine(line: ControlLine, state: boolean): Promise<void> {
        if ((await port.control({ [line]: state }))[line] !== state) throw new Error("the server does not confirm it");
      },
    };
  } catch (error) {
    await link.close();
    throw error;
  }
}
