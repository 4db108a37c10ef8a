/** The part of a rule's CSS that a terminal can show. */
// @ts-types="./css_colours.d.ts"
import CSS_COLOURS from "color-name";
import type { Colour, Style } from "../../record/terminal/style.ts";
import { BASIC_COLOURS } from "../theme/colour_names.ts";

function fromChannels(channels: readonly number[]): Colour {
  return `#${channels.map((value) => Math.min(255, Math.round(value)).toString(16).padStart(2, "0")).join("")}`;
}

function fromHsl(hue: number, saturation: number, lightness: number): Colour {
  const reach = saturation * Math.min(lightness, 1 - lightness);
  const sectors = [0, 8, 4].map((offset) => (offset + hue / 30) % 12);
  return fromChannels(sectors.map((at) => 255 * (lightness - reach * Math.max(-1, Math.min(at - 3, 9 - at, 1)))));
}

/** The first colour in a value. The eight names that a terminal has are left to its palette. */
function colourOf(value: string): Colour | undefined {
  const hex = /#([\da-f]{6}|[\da-f]{3})/.exec(value)?.[1];
  if (hex !== undefined) return `#${hex.length === 3 ? hex.replace(/./g, "$&$&") : hex}`;
  const [, model, list = ""] = /(rgb|hsl)a?\(([^)]*)/.exec(value) ?? [];
  const parts = list.match(/\d*\.?\d+%?/g)?.slice(0, 3) ?? [];
  if (parts.length === 3) {
    const numbers = parts.map(parseFloat);
    if (model === "hsl") return fromHsl(numbers[0], Math.min(1, numbers[1] / 100), Math.min(1, numbers[2] / 100));
    return fromChannels(numbers.map((number, index) => parts[index].endsWith("%") ? 2.55 * number : number));
  }
  const name = value.split(/\s+/).find((word) => Object.hasOwn(CSS_COLOURS, word));
  if (name === undefined) return undefined;
  const basic = BASIC_COLOURS.findIndex((known) => known === name);
  return basic >= 0 ? basic : fromChannels(CSS_COLOURS[name]);
}

/** The style for a CSS declaration list. What a terminal cannot show is ignored. */
export function cssStyle(css: string): Style {
  const style: { -readonly [Key in keyof Style]: Style[Key] } = {};
  for (const [, property, value] of css.toLowerCase().matchAll(/(?:^|;)\s*([a-z-]+)\s*:([^;]*)/g)) {
    if (property === "color") style.fg = colourOf(value);
    else if (property === "background" || property === "background-color") style.bg = colourOf(value);
    else if (property === "font-weight") style.bold = /bold|[6-9]00/.test(value);
    else if (property === "font-style") style.italic = /italic|oblique/.test(value);
    else if (property === "opacity") style.faint = parseFloat(value) < (value.includes("%") ? 80 : 0.8);
    else if (property === "text-decoration" || property === "text-decoration-line") {
      style.underline = value.includes("underline");
      style.strike = value.includes("line-through");
    }
  }
  return style;
}
