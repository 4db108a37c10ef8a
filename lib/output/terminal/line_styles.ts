import { isAtLeast, type Level, LEVELS, type LogRecord } from "../../record/record.ts";
import { PLAIN, sgrParameters, type Style } from "../../record/terminal/style.ts";
import { type Part, PART_STYLES } from "../theme/default_styles.ts";
import { isOn, partStyle, type Theme } from "../theme/theme.ts";
import { tokenStyles } from "../tokens/finders/token.ts";
import { cssStyle } from "./css_style.ts";
import { layer, MOST_PALETTES, Palette } from "./palette.ts";

/** For classes and sources that nobody gave a colour: tints that show on dark and on light. */
const SPARE_COLOURS = [31, 133, 64, 130, 62, 29, 132, 100, 98, 32];

/** A colour that depends on the name alone, so that it is the same in every run. */
export function colourForName(name: string): Style {
  let sum = 0;
  for (let at = 0; at < name.length; at++) sum = (sum * 31 + name.charCodeAt(at)) % 9973;
  return { fg: SPARE_COLOURS[sum % SPARE_COLOURS.length] };
}

/** Chooses the style of a whole line, from its level, class and kind. */
export class LineStyles {
  readonly #theme: Theme;
  readonly #classes: ReadonlyMap<string, string>;
  readonly #tokens: readonly Style[];
  readonly #byParameters = new Map<string, Palette>();
  /** For each label, a palette for no level and then one for each level. */
  readonly #byLabel = new Map<string | undefined, Palette[]>();
  #label: string | undefined;
  #level: Level | undefined;
  #last: Palette;

  /** `classes` has the CSS of each class label of the user's rules. */
  constructor(theme: Theme, classes: ReadonlyMap<string, string>) {
    this.#theme = theme;
    this.#classes = classes;
    this.#tokens = tokenStyles(theme);
    this.#last = this.#palette(PLAIN);
  }

  /** The palette for a record's line. */
  of(record: LogRecord): Palette {
    const { level, kind } = record;
    if (kind === "marker" || kind === "event") {
      const css = this.#classes.get(record.class ?? kind);
      return this.#palette(css === undefined ? partStyle(this.#theme, `marks.${kind}` as Part) : cssStyle(css));
    }
    const label = record.class ?? record.stage;
    if (label === this.#label && level === this.#level) return this.#last;
    this.#label = label;
    this.#level = level;
    if (this.#byLabel.size > MOST_PALETTES) this.#byLabel.clear();
    const palettes = this.#byLabel.get(label) ?? this.#byLabel.set(label, []).get(label)!;
    const isProblem = isAtLeast(level, "warn") && isOn(this.#theme, "levels");
    return this.#last = palettes[LEVELS.indexOf(level!) + 1] ??= this.#palette(this.#style(label, level), isProblem);
  }

  #style(label: string | undefined, level: Level | undefined): Style {
    const ofClass = label === undefined ? PLAIN : this.#classStyle(label);
    if (level === undefined || !isOn(this.#theme, "levels")) return ofClass;
    // A rule that styles a class named after the level has said how such lines should look.
    if (label === level && this.#classes.has(label)) return ofClass;
    const ofLevel = partStyle(this.#theme, `levels.${level}`);
    return ofLevel.fg === undefined ? layer(ofClass, ofLevel) : ofLevel;
  }

  #classStyle(label: string): Style {
    const css = this.#classes.get(label);
    if (css !== undefined) return cssStyle(css);
    // `def` is log2html's class for lines that no rule has claimed.
    if (!isOn(this.#theme, "stages") || label === "def") return PLAIN;
    const part = `stages.${label}` as Part;
    return PART_STYLES.has(part) ? partStyle(this.#theme, part) : colourForName(label);
  }

  #palette(style: Style, isProblem = false): Palette {
    const key = `${sgrParameters(style)} ${isProblem}`;
    if (this.#byParameters.size > MOST_PALETTES) this.#byParameters.clear();
    return this.#byParameters.get(key) ??
      this.#byParameters.set(key, new Palette(style, this.#tokens, isProblem)).get(key)!;
  }
}
