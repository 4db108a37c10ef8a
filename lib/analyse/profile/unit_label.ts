/** systemd fits a status line to the console by cutting out its middle, at another place in "Starting" than in "Started". */

/** What a line calls a unit. */
export interface UnitLabel {
  /** All of it, or the part before the ellipsis. */
  readonly head: string;
  /** The part after the ellipsis, if there is one. */
  readonly tail?: string;
}

/** The cut may fall inside a colour sequence, whose end then shows. */
const ELLIPSIS = /(?:…|â€¦|\.\.\.)(?:\[0m|0?m(?= - ))?/;
const UNIT_TYPES = ["service", "mount", "swap", "socket", "target", "device", "automount", "timer", "path", "scope"];

export function parseLabel(text: string): UnitLabel {
  const cut = ELLIPSIS.exec(text);
  return cut === null
    ? { head: text }
    : { head: text.slice(0, cut.index), tail: text.slice(cut.index + cut[0].length) };
}

export function formatLabel({ head, tail }: UnitLabel): string {
  return tail === undefined ? head : `${head}…${tail}`;
}

/** How well two labels agree: 0 if they cannot be of one unit, and more the more text they share. */
function agreement(a: UnitLabel, b: UnitLabel): number {
  if (a.tail === undefined && b.tail === undefined) return a.head === b.head ? Infinity : 0;
  if (a.tail === undefined) return agreement(b, a);
  if (b.tail === undefined) {
    return b.head.startsWith(a.head) && b.head.endsWith(a.tail) ? a.head.length + a.tail.length : 0;
  }
  const agrees = (a.head.startsWith(b.head) || b.head.startsWith(a.head)) &&
    (a.tail.endsWith(b.tail) || b.tail.endsWith(a.tail));
  return agrees ? Math.min(a.head.length, b.head.length) + Math.min(a.tail.length, b.tail.length) : 0;
}

/** The item whose label agrees best with `label`; of equally good shortened ones, the first. */
export function bestMatch<Item extends { readonly label: UnitLabel }>(
  label: UnitLabel,
  items: readonly Item[],
): Item | undefined {
  let best: Item | undefined;
  let most = 0;
  // The newest come first, since one of them is mostly the very same label.
  for (let at = items.length - 1; at >= 0; at--) {
    const score = agreement(label, items[at].label);
    if (score === Infinity) return items[at];
    if (score > 0 && score >= most) [best, most] = [items[at], score];
  }
  return best;
}

/** All that two labels of one unit tell. */
export function mergeLabels(a: UnitLabel, b: UnitLabel): UnitLabel {
  if (a.tail === undefined) return a;
  if (b.tail === undefined) return b;
  const longer = (x: string, y: string): string => x.length >= y.length ? x : y;
  return { head: longer(a.head, b.head), tail: longer(a.tail, b.tail) };
}

/** `x.service` for "x.service - What it does", even if the cut fell in the suffix; otherwise the whole label. */
export function unitName(label: UnitLabel): string {
  const [, stem, suffix, separator] = /^(\S+)\.([a-z]+)( -(?: |$)| ?$)/.exec(label.head) ?? [];
  if (stem !== undefined) {
    const isCut = label.tail !== undefined && separator === "";
    const types = UNIT_TYPES.filter((type) => isCut ? type.startsWith(suffix) : type === suffix);
    // A lone "s" is nearly always a service: sockets and scopes start at once, and swap is not "started".
    if (types.length > 0) return `${stem}.${types[0]}`;
  }
  return formatLabel(label);
}
