import { describeFrames } from "../../record/describe_frames.ts";
import { classStyles } from "../../record/meta.ts";
import { isShown, type LogRecord } from "../../record/record.ts";
import { limitRegex } from "../../base/regex/limited_regex.ts";
import { spacerLines } from "./pause_rule.ts";
import { OwnStyles } from "../../input/own_styles.ts";
import type { StyledSpan } from "../../record/terminal/screen_line.ts";
import { sgrParameters, type Style } from "../../record/terminal/style.ts";
import { mergeThemes, type Theme, themeOfRecord } from "../theme/theme.ts";
import { Highlighter } from "../tokens/highlighter.ts";
import { overlay, type Span } from "../tokens/spans.ts";
import { Tokenizer } from "../tokens/tokenizer.ts";
import type { Drawing } from "./drawing.ts";
import { LineStyles } from "./line_styles.ts";
import { isJournalEntry, type MarginOptions, Margins } from "./margins.ts";
import { layer, type Palette } from "./palette.ts";
import { ansiText, type Painted, type Piece, piecesOf, plainText } from "./pieces.ts";

/** How records are painted. */
export interface PaintOptions extends MarginOptions {
  /** `false` leaves plain text. */
  readonly colour?: boolean;
  /** It lies over a theme that comes in the stream. */
  readonly theme?: Theme;
  /** It lies under one. */
  readonly usualTheme?: Theme;
  /** The terminal's width now, for spacers. */
  readonly columns?: () => number;
}

const [FAINT, FRAME] = ["2", "36"];

/** A colour that the log chose stands. A bare attribute, like bold, is added to ours. */
function ownOver(under: Style, own: Style): Style {
  return own.fg === undefined && own.bg === undefined ? layer(under, own) : own;
}

/** Turns records into coloured text: the line's style, tokens on that, the log's own colours, and highlights on top. */
export class Painter {
  readonly #options: PaintOptions;
  readonly #margins: Margins;
  readonly #own = new OwnStyles();
  readonly #classes = new Map<string, string>();
  #streamTheme: Theme = {};
  #theme!: Theme;
  #lineStyles!: LineStyles;
  #themeJson!: string;
  #highlighter!: Highlighter;
  #tokenizer: Tokenizer | undefined;

  constructor(options: PaintOptions = {}) {
    this.#options = options;
    this.#margins = new Margins(options);
    this.#applyTheme();
  }

  /** The lines of `records`, for a `Canvas`. Give it all records in order, `meta` too, but no partials. */
  draw(records: readonly LogRecord[], head = ""): Drawing {
    const isSimple = this.#margins.isEmpty && this.#options.colour !== false;
    const lines: string[] = [];
    const palettes: Palette[] = [];
    const choices: number[] = [];
    for (const record of records) {
      if (record.kind === "meta") {
        this.#learn(record);
      } else if (record.kind === "spacer") {
        for (const pieces of spacerLines(record, this.#options.columns?.() ?? 80)) {
          lines.push(this.text(pieces));
          choices.push(0);
        }
      } else if (isShown(record)) {
        const own = this.#own.of(record);
        if (
          isSimple && own.length === 0 && !isJournalEntry(record) && this.#highlighter.spans(record.text).length === 0
        ) {
          const palette = this.#lineStyles.of(record);
          lines.push(record.text);
          choices.push(palettes.indexOf(palette) + 1 || palettes.push(palette));
        } else {
          lines.push(this.text(this.#pieces(record, own)));
          choices.push(0);
        }
        if (record.frames === undefined) continue;
        for (const row of this.frameRows(record)) {
          lines.push(row);
          choices.push(0);
        }
      }
    }
    lines.push("");
    const keys = palettes.map(({ key }) => key);
    return { head, lines: lines.join("\n"), palettes: keys, choices: new Uint32Array(choices), theme: this.#themeJson };
  }

  /** One line, for a caller that draws only a part of it. It takes the place of `draw` for that record. */
  pieces(record: LogRecord): Piece[] {
    return this.#pieces(record, this.#own.of(record));
  }

  /** The finished rows that go under a line: the source places of its addresses. */
  frameRows({ frames = [] }: LogRecord): string[] {
    return describeFrames(frames).map((row) => this.text([{ text: "    ↳ ", sgr: FAINT }, { text: row, sgr: FRAME }]));
  }

  /** Pieces as text, in colour if that is wanted. */
  text(pieces: readonly Piece[]): string {
    return this.#options.colour === false ? plainText(pieces) : ansiText(pieces);
  }

  /** Takes in the theme and the class styles of a `meta` record. */
  #learn(record: LogRecord): void {
    const [theme, classes] = [themeOfRecord(record), classStyles(record)];
    if (theme !== undefined) this.#streamTheme = mergeThemes(this.#streamTheme, theme);
    for (const [label, css] of classes) this.#classes.set(label, css);
    if (theme !== undefined || classes.length > 0) this.#applyTheme();
  }

  #applyTheme(): void {
    const { usualTheme = {}, theme = {} } = this.#options;
    this.#theme = mergeThemes(mergeThemes(usualTheme, this.#streamTheme), theme);
    this.#lineStyles = new LineStyles(this.#theme, this.#classes);
    this.#themeJson = JSON.stringify(this.#theme);
    this.#highlighter = new Highlighter(this.#theme, (regex) => limitRegex(regex, "a theme's regex"));
    this.#tokenizer = undefined;
  }

  #pieces(record: LogRecord, own: readonly StyledSpan[]): Piece[] {
    const { text } = record;
    const pieces = this.#margins.left(record);
    if (this.#options.colour === false) return [...pieces, { text, sgr: "" }, ...this.#margins.right(record)];
    const { styles, parameters } = this.#lineStyles.of(record);
    const paint = ({ start, end, token }: Span): Painted => ({ start, end, sgr: parameters[token] });
    const tokens = (this.#tokenizer ??= new Tokenizer(this.#theme)).tokens(text).map(paint);
    const highlights = this.#highlighter.spans(text).map(paint);
    const logs = own.map(({ start, end, style }) => ({ start, end, sgr: sgrParameters(ownOver(styles[0], style)) }));
    const spans = overlay(overlay(tokens, logs), highlights);
    return pieces.concat(piecesOf(text, spans, parameters[0]), this.#margins.right(record));
  }
}
