/** More arguments than this could overflow the stack. */
const MOST_UNITS = 4096;

/** The string of some UTF-16 code units. On a line it is several times as fast as a `TextDecoder`. */
export function fromUnits(units: number[]): string {
  if (units.length <= MOST_UNITS) return String.fromCharCode.apply(null, units);
  let text = "";
  for (let at = 0; at < units.length; at += MOST_UNITS) text += fromUnits(units.slice(at, at + MOST_UNITS));
  return text;
}
