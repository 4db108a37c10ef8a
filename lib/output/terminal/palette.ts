import { PLAIN, sgrParameters, type Style } from "../../record/terminal/style.ts";
import { FIRST_HIGHLIGHT, token } from "../tokens/finders/token.ts";

/** How many palettes a cache keeps. A stream may name any number of classes, and memory must stay flat. */
export const MOST_PALETTES = 500;

/** The tokens that may hold a line's whole message, as in `{"level":"error","msg":"db down"}`. */
const MESSAGE_TOKENS: readonly number[] = [token("json.string"), token("quotes.style")];

/** `over` on top of `under`. A terminal has one intensity, so bold and faint displace each other. */
export function layer(under: Style, over: Style): Style {
  const style = { ...under, ...over };
  return style.bold && style.faint ? { ...style, bold: over.bold, faint: over.faint } : style;
}

/** The sequence that changes from one style to another, each given as its SGR parameters. */
export function styleChange(from: string, to: string): string {
  return from === to ? "" : to === "" ? "\x1b[0m" : from === "" ? `\x1b[${to}m` : `\x1b[0;${to}m`;
}

function tokenOnLine(line: Style, token: Style): Style {
  // A token's colour was not chosen for the background that a rule gave the line.
  if (line.bg !== undefined || line.inverse) return line;
  // A tint that is also faint cannot be read.
  if (token.faint) return token;
  // A token keeps its own weight, so that it looks the same on every line, but recedes with a faint one.
  return layer({ ...line, bold: undefined }, token);
}

/** How each token looks on lines of one style. */
export class Palette {
  readonly styles: readonly Style[];
  /** The SGR parameters of each token; those of token 0 are the line's. */
  readonly parameters: readonly string[];
  /** The same, with commas between them. */
  readonly key: string;

  /** On a line that `isProblem`, the message keeps the colour of its level. */
  constructor(line: Style, tokens: readonly Style[], isProblem: boolean) {
    this.styles = tokens.map((style, token) => {
      if (style === PLAIN || isProblem && MESSAGE_TOKENS.includes(token)) return line;
      return token >= FIRST_HIGHLIGHT ? style : tokenOnLine(line, style);
    });
    this.parameters = this.styles.map(sgrParameters);
    this.key = this.parameters.join();
  }
}
