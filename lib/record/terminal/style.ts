/** Text styles, and the SGR sequences that set them. Works in a browser. */

/** One of the terminal's 256 colours (0 to 7 plain, 8 to 15 bright), or a true colour. */
export type Colour = number | `#${string}`;

/** How a stretch of text looks. Blinking and hidden text are left out: no log may hide its words. */
export interface Style {
  readonly fg?: Colour;
  readonly bg?: Colour;
  readonly bold?: boolean;
  readonly faint?: boolean;
  readonly italic?: boolean;
  readonly underline?: boolean;
  readonly inverse?: boolean;
  readonly strike?: boolean;
}

/** The style of text that has none. Functions here return this very object for it, so `===` tells. */
export const PLAIN: Style = Object.freeze({});

const ATTRIBUTES = [["bold", 1], ["faint", 2], ["italic", 3], ["underline", 4], ["inverse", 7], ["strike", 9]] as const;

function extendedColour([mode, ...values]: readonly number[]): Colour | undefined {
  if (values.some((value) => !(value <= 255))) return undefined;
  if (mode === 5) return values[0];
  if (mode !== 2 || values.length < 3) return undefined;
  return `#${values.slice(-3).map((value) => value.toString(16).padStart(2, "0")).join("")}`;
}

/** A log uses a few changes of colour again and again. */
const changes = new Map<Style, Map<string, Style>>();
const MOST_CHANGES = 256;
let changeCount = 0;

/** The style after the sequence `ESC [ parameters m`. */
export function applySgr(before: Style, parameters: string): Style {
  const known = changes.get(before)?.get(parameters);
  if (known !== undefined) return known;
  if (++changeCount % MOST_CHANGES === 0) changes.clear();
  const after = workOutSgr(before, parameters);
  changes.set(before, (changes.get(before) ?? new Map<string, Style>()).set(parameters, after));
  return after;
}

function workOutSgr(before: Style, parameters: string): Style {
  let style: { -readonly [Key in keyof Style]: Style[Key] } = { ...before };
  const parts = parameters.split(";");
  for (let i = 0; i < parts.length; i++) {
    const [code, ...details] = parts[i].split(":").map(Number);
    if (code === 38 || code === 48 || code === 58) {
      if (details.length === 0) {
        const count = parts[i + 1] === "2" ? 4 : 2;
        details.push(...parts.slice(i + 1, i + 1 + count).map(Number));
        i += count;
      }
      if (code !== 58) style[code === 38 ? "fg" : "bg"] = extendedColour(details);
    } else if (code === 0) style = {};
    else if (code >= 30 && code <= 39) style.fg = code === 39 ? undefined : code - 30;
    else if (code >= 40 && code <= 49) style.bg = code === 49 ? undefined : code - 40;
    else if (code >= 90 && code <= 97) style.fg = code - 82;
    else if (code >= 100 && code <= 107) style.bg = code - 92;
    else if (code === 22) style.bold = style.faint = undefined;
    else {
      for (const [name, on] of ATTRIBUTES) {
        if (code === on) style[name] = details[0] === 0 ? undefined : true;
        else if (code === on + 20 && on > 2) style[name] = undefined;
      }
    }
  }
  const set = Object.entries(style).filter(([, value]) => value !== undefined);
  return set.length === 0 ? PLAIN : Object.fromEntries(set);
}

function colourParameters(colour: Colour, base: 30 | 40): string {
  if (typeof colour === "string") {
    return `${base + 8};2;${[1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16)).join(";")}`;
  }
  return colour < 8 ? `${base + colour}` : colour < 16 ? `${base + 52 + colour}` : `${base + 8};5;${colour}`;
}

const spelt = new WeakMap<Style, string>();

/** The parameters of the SGR sequence that turns plain text into `style`; empty for a plain style. */
export function sgrParameters(style: Style): string {
  return spelt.get(style) ?? spelt.set(style, spell(style)).get(style)!;
}

function spell(style: Style): string {
  const parts: (string | number)[] = ATTRIBUTES.filter(([name]) => style[name]).map(([, code]) => code);
  if (style.fg !== undefined) parts.push(colourParameters(style.fg, 30));
  if (style.bg !== undefined) parts.push(colourParameters(style.bg, 40));
  return parts.join(";");
}
