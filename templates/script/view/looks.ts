import type { Level } from "../../../lib/record/record.ts";
import type { Style } from "../../../lib/record/terminal/style.ts";
import { type Part, PART_STYLES } from "../../../lib/output/theme/default_styles.ts";
import { isOn, partStyle } from "../../../lib/output/theme/theme.ts";
import { paletteCss, styleCss, tokenClass } from "../../../lib/output/page/theme_css.ts";
import { token, tokenStyles } from "../../../lib/output/tokens/finders/token.ts";
import type { PageMeta } from "../log/page_meta.ts";
import { recall, remember } from "../storage.ts";
import {
  BLACK,
  contrast,
  distinctColour,
  isDark,
  parseRgb,
  readable,
  type Rgb,
  toHex,
  vivid,
  WHITE,
} from "./colour.ts";
import { safeCss } from "./safe_css.ts";

type Scheme = "light" | "dark";

/** As `--paper` in the style sheet. */
const PAPER: Readonly<Record<Scheme, Rgb>> = { light: WHITE, dark: [16, 20, 26] };

/** Text is changed where its contrast is below `least`, so that it has `wanted`. */
interface Legibility {
  readonly least: number;
  readonly wanted: number;
}

/** Rows have tints, so this is more than the 4.5 that the guidelines ask. */
const OF_TOKENS: Legibility = { least: 5.6, wanted: 5.6 };
const OF_LINES: Legibility = { least: 7.5, wanted: 7.5 };
/** A colour that the user chose stays as it is, unless it can hardly be read. */
const OF_USER: Legibility = { least: 3, wanted: 5.6 };

/**
 * Makes a CSS class for each look that the log asks for, and fits them all to the light or dark scheme.
 * A class sets the text's style, and `--hue` for stripes and bars.
 */
export class Looks {
  readonly #meta: PageMeta;
  /** Such a sheet is no element, so no way of saving the page writes its text into the HTML. */
  readonly #sheet = new CSSStyleSheet();
  readonly #classes = new Map<string, { readonly name: string; readonly css: () => string }>();
  readonly #system = matchMedia("(prefers-color-scheme: dark)");
  #chosen: Scheme | undefined;
  #isPrinting = false;
  #scheme: Scheme = "light";
  #paper = WHITE;
  #palette: readonly string[] = [];
  #unstyled = 0;

  constructor(meta: PageMeta) {
    this.#meta = meta;
    const recalled = meta.page.background === undefined ? recall("scheme") : undefined;
    this.#chosen = recalled === "light" || recalled === "dark" ? recalled : undefined;
    document.adoptedStyleSheets = [this.#sheet];
    this.#system.addEventListener("change", () => this.#restyle());
    this.#restyle();
  }

  toggleScheme(): void {
    this.#chosen = this.#scheme === "dark" ? "light" : "dark";
    this.#restyle();
    remember("scheme", this.#scheme === this.#fittingScheme() ? undefined : this.#scheme);
  }

  setPrinting(isPrinting: boolean): void {
    this.#isPrinting = isPrinting;
    this.#restyle();
  }

  /** Whether the user's rules give this label a style. */
  isStyled(label: string): boolean {
    return Boolean(this.#meta.classes.get(label));
  }

  /** For a class, stage, tag or source. */
  label(label: string): string {
    return this.#define(`label ${label}`, () => {
      const { classes, theme } = this.#meta;
      const part = `stages.${label}` as Part;
      if (PART_STYLES.has(part) && !this.isStyled(label)) {
        const css = styleCss(partStyle(theme, part));
        return () => isOn(theme, "stages") ? this.#declare(css, OF_LINES) : "";
      }
      // log2html's class for the lines that no rule has claimed.
      if (label === "def" && !this.isStyled(label)) return () => "";
      const css = classes.get(label) ?? "";
      const { color, background } = safeCss(css);
      if (parseRgb(color) ?? parseRgb(background)) return () => this.#declare(css, OF_USER);
      const coloured = `${css};color:${toHex(distinctColour(this.#unstyled++))}`;
      return () => this.#declare(coloured, OF_TOKENS);
    });
  }

  /** Undefined for a level that leaves a line the colour of its class. */
  level(level: Level): string | undefined {
    const style = partStyle(this.#meta.theme, `levels.${level}`);
    return isOn(this.#meta.theme, "levels") && Object.keys(style).length > 0 ? this.terminal(style) : undefined;
  }

  /** For a style of the log's own. */
  terminal(style: Style): string {
    const css = styleCss(style);
    return this.#define(`terminal ${css}`, () => () => this.#declare(css, OF_TOKENS));
  }

  /** For any CSS from a rule file or a callback. */
  user(css: string): string {
    return this.#define(`user ${css}`, () => () => this.#declare(css, OF_USER));
  }

  #define(key: string, make: () => () => string): string {
    let known = this.#classes.get(key);
    if (known === undefined) {
      this.#classes.set(key, known = { name: `s${this.#classes.size}`, css: make() });
      this.#sheet.insertRule(`.${known.name}{${known.css()}}`, this.#sheet.cssRules.length);
    }
    return known.name;
  }

  #declare(unsafe: string, { least, wanted }: Legibility): string {
    const css = safeCss(unsafe.replace(/var\(--ansi-(\d+)\)/g, (_, index) => this.#palette[index]));
    const background = parseRgb(css.background, this.#paper);
    const behind = background ?? this.#paper;
    const given = parseRgb(css.color, behind);
    if (background !== undefined) least = Math.min(least, 4.5);
    const colour = given === undefined
      ? background && (isDark(background) ? WHITE : BLACK)
      : contrast(given, behind) < least
      ? readable(given, behind, wanted)
      : given;
    const hue = background ?? given;
    return [
      colour && `color:${toHex(colour)}`,
      // Tokens were coloured for the page's background, not for this one.
      background && `background:${toHex(background)};--token:currentcolor`,
      hue && `--hue:${toHex(readable(vivid(hue), this.#paper, 2.6))}`,
      css.rest,
    ].filter(Boolean).join(";");
  }

  /** The reader's scheme, unless the rule file's colours were plainly made for the other. */
  #fittingScheme(): Scheme {
    const { page, classes } = this.#meta;
    const background = parseRgb(page.background);
    if (background !== undefined) return isDark(background) ? "dark" : "light";
    const colours = [...classes.values(), `color:${page.color}`].map(safeCss).filter((css) => !parseRgb(css.background))
      .map((css) => parseRgb(css.color)).filter((colour) => colour !== undefined);
    const misfits = (scheme: Scheme): number =>
      colours.filter((colour) => contrast(colour, PAPER[scheme]) < OF_USER.least).length;
    const [own, other] = this.#system.matches ? ["dark", "light"] as const : ["light", "dark"] as const;
    return misfits(own) > colours.length / 2 && misfits(other) === 0 ? other : own;
  }

  #restyle(): void {
    const { page, theme } = this.#meta;
    const scheme = this.#scheme = this.#isPrinting ? "light" : this.#chosen ?? this.#fittingScheme();
    const own = parseRgb(page.background);
    const isOwn = own !== undefined && isDark(own) === (scheme === "dark");
    this.#paper = isOwn ? own : PAPER[scheme];
    this.#palette = paletteCss(scheme).match(/#\w+/g)!;
    const ink = own === undefined || isOwn ? parseRgb(page.color) : undefined;
    const font = safeCss(`font-family:${page.font ?? ""}`).rest.match(/^font-family:([^;]*)$/)?.[1];
    const root = [
      `color-scheme:${scheme};--paper:${toHex(this.#paper)}`,
      ink && `--ink:${toHex(readable(ink, this.#paper, OF_USER.least))}`,
      font && `--log-font:${font},monospace`,
      page.fontSize && `--log-size:${page.fontSize}px;--line:${Math.round(page.fontSize * 1.45)}px`,
    ];
    const tokens = tokenStyles(theme).map((style, id) => {
      const css = this.#declare(styleCss(style), OF_TOKENS);
      return `.${tokenClass(id)}{${
        css.includes("--token") ? css : css.replace(/^color:(#\w+)/, "color:var(--token,$1)")
      }}`;
    });
    // These may hold the whole message of a problem, which is not to look like good news.
    const message = (["json.string", "quotes.style"] as const).map((part) => `.${tokenClass(token(part))}`);
    tokens.push(`:is(.fatal,.error,.warn) :is(${message}){color:inherit}`);
    const others = [...this.#classes.values()].map(({ name, css }) => `.${name}{${css()}}`);
    this.#sheet.replaceSync(`:root{${root.filter(Boolean).join(";")}}${tokens.join("")}${others.join("")}`);
  }
}
