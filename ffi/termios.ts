/** A terminal's settings, through the kernel's `struct termios2`, which holds any baud rate as a plain number. */
import type { Framing, SerialSettings } from "../lib/input/capture/line_settings.ts";
import type { WindowSize } from "../lib/input/capture/link.ts";
import { check, libc } from "./libc.ts";

const TCGETS2 = 0x802c542an;
const TCSETS2 = 0x402c542bn;
const TIOCSWINSZ = 0x5414n;

const INPUT = { ICRNL: 0x100, IXON: 0x400, IXANY: 0x800, IXOFF: 0x1000 } as const;
export const OUTPUT = { ONLCR: 0x4 } as const;
const CONTROL = {
  CBAUD: 0x100f,
  BOTHER: 0x1000,
  CS8: 0x30,
  CSTOPB: 0x40,
  CREAD: 0x80,
  PARENB: 0x100,
  PARODD: 0x200,
  HUPCL: 0x400,
  CLOCAL: 0x800,
  CMSPAR: 0x40000000,
  CRTSCTS: 0x80000000,
} as const;
export const LOCAL = { ISIG: 0x1, ICANON: 0x2, ECHO: 0x8, IEXTEN: 0x8000 } as const;

const PARITY_BITS: Readonly<Record<Framing["parity"], number>> = {
  none: 0,
  even: CONTROL.PARENB,
  odd: CONTROL.PARENB | CONTROL.PARODD,
  space: CONTROL.PARENB | CONTROL.CMSPAR,
  mark: CONTROL.PARENB | CONTROL.CMSPAR | CONTROL.PARODD,
};
const XON_XOFF = INPUT.IXON | INPUT.IXOFF;

/** Places in `Termios.characters`. */
const VTIME = 6;
const VMIN = 7;

export interface Termios {
  readonly input: number;
  readonly output: number;
  readonly control: number;
  readonly local: number;
  /** The line discipline, then the special characters. */
  readonly characters: Uint8Array;
  /** It is set only together with `CONTROL.BOTHER`. */
  readonly baud: number;
}

export function getTermios(fd: number): Termios {
  const words = new Uint32Array(11);
  check(libc.ioctl(fd, TCGETS2, words));
  const [input, output, control, local] = words;
  return { input, output, control, local, characters: new Uint8Array(words.buffer, 16, 20), baud: words[10] };
}

/** Takes effect at once, and keeps the bytes that wait to be read. */
export function setTermios(fd: number, { input, output, control, local, characters, baud }: Termios): void {
  const words = new Uint32Array([input, output, control, local, 0, 0, 0, 0, 0, baud, baud]);
  new Uint8Array(words.buffer).set(characters, 16);
  check(libc.ioctl(fd, TCSETS2, words));
}

/** Each key comes as it is typed, and is not echoed. Ctrl-C is still a signal. */
export function keyByKey(termios: Termios): Termios {
  const characters = termios.characters.slice();
  characters[VMIN] = 1;
  characters[VTIME] = 0;
  return { ...termios, characters, local: termios.local & ~(LOCAL.ICANON | LOCAL.ECHO) };
}

/** Every key is a byte, Ctrl-C too. Output stays as it is, since other commands may write to the same terminal. */
export function everyKey(termios: Termios): Termios {
  const keys = keyByKey(termios);
  return { ...keys, input: keys.input & ~(INPUT.ICRNL | INPUT.IXON), local: keys.local & ~(LOCAL.ISIG | LOCAL.IEXTEN) };
}

/** Bytes pass unchanged both ways. */
export function raw(termios: Termios): Termios {
  const control = termios.control & ~CONTROL.PARENB | CONTROL.CS8 | CONTROL.CREAD | CONTROL.CLOCAL;
  return { ...keyByKey(termios), input: 0, output: 0, local: 0, control };
}

/** Changes what `settings` names of the rate, the format and flow control. */
export function withSettings(termios: Termios, { baud, dataBits, parity, stopBits, flow }: SerialSettings): Termios {
  let { control, input } = termios;
  if (baud) control = control & ~CONTROL.CBAUD | CONTROL.BOTHER;
  if (dataBits) control = control & ~CONTROL.CS8 | (dataBits - 5) << 4;
  if (parity) control = control & ~PARITY_BITS.mark | PARITY_BITS[parity];
  if (stopBits) control = control & ~CONTROL.CSTOPB | (stopBits > 1 ? CONTROL.CSTOPB : 0);
  if (flow) control = control & ~CONTROL.CRTSCTS | (flow === "hard" ? CONTROL.CRTSCTS : 0);
  if (flow) input = input & ~(XON_XOFF | INPUT.IXANY) | (flow === "soft" ? XON_XOFF : 0);
  return { ...termios, control, input, baud: baud ?? termios.baud };
}

/** The other way. A driver clears what it cannot do. */
export function settingsOf({ control, input, baud }: Termios): SerialSettings & Framing {
  const parities = Object.keys(PARITY_BITS) as Framing["parity"][];
  return {
    baud,
    dataBits: 5 + ((control & CONTROL.CS8) >> 4),
    parity: parities.find((parity) => PARITY_BITS[parity] === (control & PARITY_BITS.mark)) ?? "none",
    stopBits: control & CONTROL.CSTOPB ? 2 : 1,
    flow: control & CONTROL.CRTSCTS ? "hard" : input & INPUT.IXON ? "soft" : "none",
  };
}

/** Closing leaves DTR up, so that the next open does not reset an Arduino. */
export function withoutHangUp(termios: Termios): Termios {
  return { ...termios, control: termios.control & ~CONTROL.HUPCL };
}

export function setWindowSize(fd: number, { rows, columns }: WindowSize): void {
  check(libc.ioctl(fd, TIOCSWINSZ, new Uint16Array([rows, columns, 0, 0])));
}

export function isControllingTerminal(fd: number): boolean {
  return libc.tcgetpgrp(fd) > 0;
}

/** False in a background job, which the terminal would stop for reading from it or changing its settings. */
export function mayUseTerminal(fd: number): boolean {
  return !isControllingTerminal(fd) || libc.tcgetpgrp(fd) === libc.getpgrp();
}
