/** How help is set for one terminal. */
export interface Look {
  readonly width: number;
  heading(text: string): string;
  /** For what is typed as it stands. */
  code(text: string): string;
}

/** Longer lines are hard to read. */
const WIDEST = 110;
const NARROWEST = 30;

/** The look for a terminal of so many columns. */
export function lookFor(columns: number, hasColour: boolean): Look {
  const styled = (on: number, off: number) => (text: string): string =>
    hasColour ? `\x1b[${on}m${text}\x1b[${off}m` : text;
  return { width: Math.max(NARROWEST, Math.min(WIDEST, columns)), heading: styled(1, 22), code: styled(36, 39) };
}
