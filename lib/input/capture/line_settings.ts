/** The settings of a serial line: what was asked for, what a driver made of it, and how to word the difference. */
import { UserError } from "../../base/errors/user_error.ts";

/** In the order of libserialport's numbers, and of RFC 2217's. */
export const PARITIES = ["none", "odd", "even", "mark", "space"] as const;

export interface Framing {
  readonly baud: number;
  readonly dataBits: number;
  readonly parity: typeof PARITIES[number];
  readonly stopBits: number;
}

/** What the user named. For the rest a port of this machine gets `withDefaults`, and anything else is left alone. */
export interface SerialSettings extends Partial<Framing> {
  readonly flow?: "none" | "hard" | "soft";
  readonly dtr?: boolean;
  readonly rts?: boolean;
}

/** The lines that this end drives. */
export type ControlLine = "dtr" | "rts";
/** Whether each line is on. One whose state cannot be known is absent. */
export type LineStates = { readonly [Line in ControlLine | "cts" | "dsr" | "dcd" | "ri"]?: boolean };

/** What is known of a serial line. It becomes the `data` of the event for a connection. */
export interface LineDetails {
  readonly device: string;
  /** As the driver reports it. */
  readonly baud: number;
  /** Like `8N1`. */
  readonly format: string;
}

/** A UART reads a rate that is off by up to about this much. */
const BAUD_TOLERANCE = 0.03;

const FLAGS: Readonly<Record<keyof SerialSettings, string>> = {
  baud: "--baud",
  dataBits: "--data-bits",
  parity: "--parity",
  stopBits: "--stop-bits",
  flow: "--flow",
  dtr: "--dtr",
  rts: "--rts",
};

/** 115200 8N1 with no flow control, but for what is named. */
export function withDefaults(settings: SerialSettings): SerialSettings & Framing {
  const { baud = 115200, dataBits = 8, parity = "none", stopBits = 1, flow = "none" } = settings;
  return { ...settings, baud, dataBits, parity, stopBits, flow };
}

export function lineDetails(device: string, { baud, dataBits, parity, stopBits }: Framing): LineDetails {
  return { device, baud, format: `${dataBits}${parity[0].toUpperCase()}${stopBits}` };
}

/** The named settings that `got` lacks. */
function missed(wanted: SerialSettings, got: SerialSettings): (keyof SerialSettings)[] {
  return (Object.keys(FLAGS) as (keyof SerialSettings)[]).filter((key) => {
    if (wanted[key] === undefined) return false;
    return key === "baud" ? Math.abs((got.baud ?? 0) / wanted.baud! - 1) > BAUD_TOLERANCE : wanted[key] !== got[key];
  });
}

/** Throws if the rate or the format is not as wanted, for then every byte would be wrong. */
export function checkFraming(device: string, wanted: SerialSettings, got: Framing): void {
  const { baud = got.baud, dataBits = got.dataBits, parity = got.parity, stopBits = got.stopBits } = wanted;
  const framing = { baud, dataBits, parity, stopBits };
  if (missed(framing, got).length === 0) return;
  const [asked, chosen] = [lineDetails(device, framing), lineDetails(device, got)];
  throw new UserError(
    `${device} cannot do ${asked.baud} baud, ${asked.format}: its driver chose ${chosen.baud}, ${chosen.format}`,
    "Use settings that it has, or another adapter.",
  );
}

/** What to tell the user about the named settings that `got` lacks; undefined if it has them all. */
export function unappliedNotice(wanted: SerialSettings, got: SerialSettings, reason: string): string | undefined {
  const flags = missed(wanted, got).map((key) => FLAGS[key]);
  return flags.length === 0
    ? undefined
    : `${flags.join(", ")} ${flags.length > 1 ? "have" : "has"} no effect: ${reason}`;
}

/** Like "DTR on, RTS off". */
export function describeLines(states: LineStates): string {
  return Object.entries(states).filter(([, isOn]) => isOn !== undefined)
    .map(([line, isOn]) => `${line.toUpperCase()} ${isOn ? "on" : "off"}`).join(", ");
}
