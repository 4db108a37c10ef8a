/** Colours as numbers, to keep text readable on whatever is behind it. */

/** Red, green and blue, from 0 to 255. */
export type Rgb = readonly [number, number, number];

export const BLACK: Rgb = [0, 0, 0];
export const WHITE: Rgb = [255, 255, 255];

let parser: CanvasRenderingContext2D | null | undefined;

/** Any CSS colour in sRGB, as it looks on `behind`; undefined for anything else. */
export function parseRgb(css: string | undefined, behind: Rgb = WHITE): Rgb | undefined {
  // A canvas gives back each colour in one of two spellings, and ignores what is none.
  parser ??= document.createElement("canvas").getContext("2d");
  if (!css || parser === null) return undefined;
  parser.fillStyle = "#010203";
  parser.fillStyle = css;
  const read = String(parser.fillStyle);
  if (read === "#010203") return undefined;
  if (read[0] === "#") return channels((at) => parseInt(read.slice(1 + 2 * at, 3 + 2 * at), 16));
  const parts = /^rgba\((.*)\)$/.exec(read)?.[1].split(",").map(Number);
  return parts && mix(behind, channels((at) => parts[at]), parts[3]);
}

function channels(channel: (at: number) => number): Rgb {
  return [channel(0), channel(1), channel(2)];
}

export function toHex(colour: Rgb): string {
  return `#${colour.map((value) => value.toString(16).padStart(2, "0")).join("")}`;
}

/** `from`, moved a share of the way to `to`. A negative share moves it away. */
function mix(from: Rgb, to: Rgb, share: number): Rgb {
  return channels((at) => Math.round(Math.min(255, Math.max(0, from[at] + (to[at] - from[at]) * share))));
}

function luminance(colour: Rgb): number {
  const [red, green, blue] = colour.map((value) => value / 255)
    .map((value) => value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

/** The contrast ratio of the accessibility guidelines, from 1 to 21. */
export function contrast(one: Rgb, other: Rgb): number {
  const ratio = (luminance(one) + 0.05) / (luminance(other) + 0.05);
  return Math.max(ratio, 1 / ratio);
}

export function isDark(colour: Rgb): boolean {
  return contrast(colour, WHITE) > contrast(colour, BLACK);
}

/** `colour`, made just so much lighter or darker that it has this contrast on `background`. */
export function readable(colour: Rgb, background: Rgb, least: number): Rgb {
  const extreme = isDark(background) ? WHITE : BLACK;
  for (let share = 0; share < 1; share += 0.02) {
    const tried = mix(colour, extreme, share);
    if (contrast(tried, background) >= least) return tried;
  }
  return extreme;
}

/** A muted colour made strong enough to tell apart in a thin stripe. */
export function vivid(colour: Rgb): Rgb {
  const [most, least] = [Math.max(...colour), Math.min(...colour)];
  const grey = (most + least) / 2;
  return most === least ? colour : mix(colour, [grey, grey, grey], Math.min(0, 1 - 120 / (most - least)));
}

/** The colour at a place in a series whose neighbours differ most. It spares red and yellow, which mean trouble. */
export function distinctColour(place: number): Rgb {
  const hue = 85 + (place * 0.618034 + 0.92) % 1 * 245;
  return parseRgb(`hsl(${hue.toFixed(1)}, ${[70, 55, 85][place % 3]}%, ${[50, 40][place % 2]}%)`) ?? BLACK;
}
