import { type FlagValues, underHeading } from "../runtime/command.ts";

const ON_OFF = ["on", "off"] as const;

/** The flags of a capture. A command that has them also has `BYTE_FLAGS`. */
export const CAPTURE_FLAGS = {
  ...underHeading("Serial port", {
    baud: { short: "b", value: "RATE", help: "the baud rate, 115200 by default; PORT@RATE sets one port's" },
    "data-bits": { value: "N", choices: ["5", "6", "7", "8"], help: "data bits, 8 by default" },
    parity: { value: "KIND", choices: ["none", "even", "odd", "mark", "space"], help: "parity, none by default" },
    "stop-bits": { value: "N", choices: ["1", "2"], help: "stop bits, 1 by default" },
    flow: {
      value: "KIND",
      choices: ["none", "hard", "soft"],
      help: "flow control, by RTS/CTS or XON/XOFF",
    },
    dtr: { value: "STATE", choices: ON_OFF, help: "set the DTR line" },
    rts: { value: "STATE", choices: ON_OFF, help: "set the RTS line" },
    reset: { help: "pulse DTR and RTS at the start, which restarts an Arduino or ESP board" },
  }),
  ...underHeading("Connection", {
    wait: { help: "wait for a source that is not there yet" },
    "no-reconnect": { help: "end when a source goes away" },
    keepalive: { value: "DURATION", help: "how often to send a telnet NOP, 30s by default; 0 for never" },
    buffer: { value: "SIZE", help: "how much input is held for a slow reader, 64M by default" },
  }),
  ...underHeading("Terminal", {
    interactive: { short: "i", help: "be a terminal for the board; Ctrl-T then ? lists the keys" },
    escape: { value: "KEY", help: "the console's escape key, ctrl-t by default" },
    echo: { help: "show what you type, for a board that does not echo it" },
    return: { value: "CODE", choices: ["cr", "lf", "crlf"], help: "what Return and --send end with, cr by default" },
    backspace: { value: "CODE", choices: ["del", "bs"], help: "what Backspace sends, if not the terminal's own code" },
    "time-column": {
      value: "KIND",
      choices: ["elapsed", "delta", "wall", "none"],
      help: "the time that each line on the screen begins with",
    },
    "lend-to": { value: "COMMAND", help: "the command that Ctrl-T then ! offers to run with the port lent" },
    "no-mirror": { help: "with -i, leave showing the board to a later command in the pipeline" },
  }),
  ...underHeading("Binary protocols", {
    hex: { help: "make a line in hex of each frame of bytes" },
    "frame-gap": { value: "DURATION", help: "the silence that ends a frame, 20ms by default" },
  }),
  ...underHeading("Scripts", {
    until: { value: "REGEX", repeat: true, help: "end with 0 at a line or prompt that matches" },
    "fail-on": { value: "REGEX", repeat: true, help: "end with 1, a moment after a line that matches" },
    timeout: { value: "DURATION", help: "end with 124 after this long" },
    idle: { value: "DURATION", help: "end with 124 after this much silence" },
    expect: { value: "REGEX", repeat: true, help: "wait for a match before the next --send" },
    send: { value: "TEXT", repeat: true, help: "type TEXT and Return, at the start or after the --expect before it" },
    "send-secret": { value: "TEXT", repeat: true, help: "as --send, but leave TEXT out of the record" },
    "send-delay": { value: "DURATION", help: "pause after each character that is sent or pasted" },
    "line-delay": { value: "DURATION", help: "pause after each line that is sent or pasted" },
    to: { value: "NAME", help: "the source that -i and --send type to; the first by default" },
  }),
};

export type CaptureFlags = FlagValues<typeof CAPTURE_FLAGS>;
