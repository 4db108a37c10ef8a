/** Themes and terminal styles as CSS. Works in a browser. */
import type { Colour, Style } from "../../record/terminal/style.ts";

/** The 16 colours as text. Each has a contrast of 4.5 or more on a page of its scheme, black and white too. */
const TEXT_COLOURS = {
  light:
    "1f2328 b3202c 116329 7d4e00 0550ae 7a35c2 0b6470 57606a 57606a a40e26 14692e 7a5200 0a5bc4 8234b8 0e6672 424a53",
  dark:
    "9aa4af ff8e86 6fd283 e0b341 79b8ff d2a8ff 56d0d8 c9d1d9 9aa4af ffa8a0 85e89d f0cc60 9ccbff e0c0ff 86e1e8 f0f6fc",
} as const;

/** The 16 colours as backgrounds, which are the same in both schemes. */
const BACKGROUNDS =
  "000000 b3202c 2ea043 e0b341 1f5fc4 8a3fc7 39b8c2 d0d7de 57606a ff8e86 85e89d f7dc6f 9ccbff e0c0ff 86e1e8 ffffff"
    .split(" ");

/** The declarations of `--ansi-0` to `--ansi-15`, which the rest of this module's CSS uses. */
export function paletteCss(scheme: "light" | "dark"): string {
  return TEXT_COLOURS[scheme].split(" ").map((hex, index) => `--ansi-${index}:#${hex}`).join(";");
}

function fixedColour(colour: Colour): string {
  if (typeof colour === "string") return colour;
  if (colour < 16) return `#${BACKGROUNDS[colour]}`;
  const cube = [36, 6, 1].map((step) => Math.floor((colour - 16) / step) % 6).map((level) => level && 55 + 40 * level);
  const channels = colour < 232 ? cube : Array<number>(3).fill(10 * colour - 2312);
  return `#${channels.map((value) => value.toString(16).padStart(2, "0")).join("")}`;
}

function luminance(hex: string): number {
  const [red, green, blue] = [1, 3, 5].map((at) => (parseInt(hex.slice(at, at + 2), 16) / 255) ** 2.2);
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

/** `wanted` if it can be read on `background`, else black or white. */
function readableOn(background: string, wanted: string | undefined): string {
  const behind = luminance(background) + 0.05;
  const ratio = wanted === undefined ? 1 : (luminance(wanted) + 0.05) / behind;
  return Math.max(ratio, 1 / ratio) >= 4.5 ? wanted! : behind > 0.23 ? "#000000" : "#ffffff";
}

function colourCss({ fg, bg, faint, inverse }: Style): string | undefined {
  if (inverse) [fg, bg] = [bg, fg ?? 8];
  if (bg !== undefined) {
    const background = fixedColour(bg);
    return `color:${readableOn(background, fg === undefined ? fg : fixedColour(fg))};background:${background}`;
  }
  // Faint text is grey, not translucent, so that it keeps its contrast.
  if (fg === undefined) return faint ? "color:var(--ansi-8)" : undefined;
  return `color:${typeof fg === "number" && fg < 16 ? `var(--ansi-${fg})` : fixedColour(fg)}`;
}

/** The declarations for a style: a token's, or one that the log gave itself. */
export function styleCss(style: Style): string {
  const lines = [style.underline && "underline", style.strike && "line-through"].filter(Boolean).join(" ");
  return [
    colourCss(style),
    style.bold && "font-weight:bold",
    style.italic && "font-style:italic",
    lines && `text-decoration:${lines}`,
  ].filter(Boolean).join(";");
}

/** The CSS class of a span's `token`. */
export function tokenClass(token: number): string {
  return `k${token}`;
}
