/** Everything that a theme can style, and how it looks by default. Works in a browser. */
import type { Style } from "../../record/terminal/style.ts";

// The terminal's own palette is tuned for its background. Black and white are each unreadable on some, so neither is
// used. Red is kept for errors and yellow for warnings, so that those stand out.
const [RED, GREEN, YELLOW, BLUE, MAGENTA, CYAN, BRIGHT_RED] = [1, 2, 3, 4, 5, 6, 9];
const FAINT: Style = { faint: true };
const ADDRESS: Style = { fg: BLUE, italic: true };
const HEX: Style = { fg: MAGENTA, italic: true };

/** The style of each part of each group. The names are those of a theme file, and tailspin's where it has them. */
export const DEFAULT_STYLES = {
  numbers: { style: { fg: CYAN } },
  dates: { date: { fg: BLUE }, time: { fg: BLUE }, zone: { fg: BLUE, italic: true }, separator: { fg: BLUE } },
  durations: { value: { fg: MAGENTA }, separator: { fg: MAGENTA }, unit: { fg: MAGENTA, italic: true } },
  sizes: { value: { fg: CYAN }, unit: { fg: CYAN, italic: true } },
  urls: {
    http: { fg: MAGENTA },
    https: { fg: GREEN },
    host: { fg: BLUE, underline: true },
    path: { fg: BLUE },
    query_params_key: { fg: MAGENTA },
    query_params_value: { fg: CYAN },
    symbols: FAINT,
  },
  emails: {
    local_part: { fg: GREEN, underline: true },
    at_sign: { fg: MAGENTA, underline: true },
    domain: { fg: GREEN, underline: true },
    dot: { fg: GREEN, underline: true },
  },
  paths: { segment: { fg: GREEN }, separator: { fg: GREEN } },
  quotes: { style: { fg: GREEN, italic: true } },
  key_value_pairs: { key: FAINT, separator: FAINT },
  uuids: { number: HEX, letter: HEX, separator: HEX },
  ipv4: { number: ADDRESS, separator: ADDRESS },
  ipv6: { number: ADDRESS, letter: ADDRESS, separator: ADDRESS },
  mac_addresses: { number: ADDRESS, letter: ADDRESS, separator: ADDRESS },
  pointers: { number: HEX, letter: HEX, x: HEX },
  hex_dumps: { style: { fg: MAGENTA }, zero: { fg: MAGENTA, faint: true } },
  processes: { name: { fg: GREEN }, id: { fg: CYAN }, bracket: FAINT },
  json: {
    key: { fg: BLUE },
    string: { fg: GREEN },
    quote_token: FAINT,
    curly_bracket: FAINT,
    square_bracket: FAINT,
    comma: FAINT,
    colon: FAINT,
  },
  severities: {
    fatal: { fg: RED, bold: true, inverse: true },
    error: { fg: BRIGHT_RED, bold: true },
    warn: { fg: YELLOW, bold: true },
    info: { fg: BLUE, bold: true },
    success: { fg: GREEN, bold: true },
    debug: { fg: GREEN },
    trace: { faint: true, italic: true },
  },
  literals: { true: { fg: GREEN, italic: true }, false: HEX, null: HEX },
  http_methods: {
    read: { fg: GREEN, inverse: true },
    write: { fg: BLUE, inverse: true },
    delete: { fg: MAGENTA, inverse: true },
  },
  errno: { style: { fg: RED, italic: true } },
  jvm_stack_traces: {
    caused_by: { bold: true },
    package: { fg: RED, faint: true },
    exception: { fg: BRIGHT_RED, bold: true },
    frame: { fg: RED, faint: true },
    file: { fg: GREEN },
    unknown_source: { fg: GREEN, faint: true },
    line_number: { fg: CYAN },
  },
  levels: {
    fatal: { fg: BRIGHT_RED, bold: true },
    error: { fg: RED, bold: true },
    warn: { fg: YELLOW },
    info: {},
    debug: FAINT,
  },
  marks: { marker: { fg: MAGENTA, bold: true }, event: { fg: MAGENTA, italic: true } },
  // Muted tints from the 256 colours, halfway between black and white: tokens show on them, and they show on both.
  stages: {
    firmware: { fg: 98 },
    bootloader: { fg: 66 },
    kernel: { fg: 67 },
    init: { fg: 65 },
    login: { fg: 101 },
    app: { fg: 30 },
    shutdown: { fg: 132 },
  },
} as const satisfies Record<string, Record<string, Style>>;

type Groups = typeof DEFAULT_STYLES;

/** A kind of token, or `levels`, `marks` or `stages`, which colour whole lines. */
export type Group = keyof Groups;

/** One part of a group, like `ipv4.separator`. */
export type Part = { [G in Group]: `${G}.${keyof Groups[G] & string}` }[Group];

/** All groups. */
export const GROUPS = Object.keys(DEFAULT_STYLES) as readonly Group[];

/** The default style of each part. */
export const PART_STYLES: ReadonlyMap<Part, Style> = new Map(
  GROUPS.flatMap((group) =>
    Object.entries(DEFAULT_STYLES[group]).map(([part, style]) => [`${group}.${part}` as Part, style])
  ),
);
