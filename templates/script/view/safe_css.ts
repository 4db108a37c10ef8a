/** The part of a user's CSS that may style log text: colours and type. It can neither move, hide nor fetch anything. */

export interface SafeCss {
  readonly color: string;
  readonly background: string;
  /** The other declarations. */
  readonly rest: string;
}

const ALLOWED = ["font-weight", "font-style", "font-family", "text-decoration-line", "text-decoration-style"];

/** The browser parses the text and writes each value anew, so none can end a rule. */
export function safeCss(css: string): SafeCss {
  const { style } = document.createElement("span");
  style.cssText = css;
  // A value with a function in it is passed on unparsed.
  const rest = ALLOWED.map((name) => [name, style.getPropertyValue(name)]).filter(([, value]) =>
    /^[^({}]+$/.test(value)
  );
  return {
    color: style.color,
    background: style.backgroundColor,
    rest: rest.map(([name, value]) => `${name}:${value}`).join(";"),
  };
}
