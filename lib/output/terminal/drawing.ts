/** Text with all decided but its tokens. It is plain data, so any thread can finish it. */
export interface Drawing {
  /** Written first, as it is. */
  readonly head: string;
  /** Lines that each end in LF. */
  readonly lines: string;
  /** The `key` of each palette that the lines use. */
  readonly palettes: readonly string[];
  /** For each line, the place of its palette, from 1. A line with 0 is painted already. */
  readonly choices: Uint32Array;
  /** The theme, as JSON. */
  readonly theme: string;
}

/** A drawing that is only a head. */
export function finished(head: string): Drawing {
  return { head, lines: "", palettes: [], choices: new Uint32Array(), theme: "" };
}

/** Where drawings are finished and written, in order. */
export interface Canvas {
  /** Resolves when there is room for the next. */
  draw(drawing: Drawing): Promise<void>;
  /** Resolves when all is written. */
  flush(): Promise<void>;
}
