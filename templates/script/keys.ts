/** Every key of the page. The handler, the list behind `?` and the buttons' tips are all made from this. */

export const KEY_GROUPS = {
  Move: {
    down: [["j"], "Select the next line"],
    up: [["k"], "Select the line before"],
    extendDown: [["J"], "Extend the selection downward"],
    extendUp: [["K"], "Extend the selection upward"],
    nextProblem: [["]"], "Next problem"],
    previousProblem: [["["], "Previous problem"],
    cause: [["!"], "Go to the cause"],
    goToLine: [["g"], "Go to a line"],
    first: [["Home"], "First line"],
    last: [["End"], "Last line; follow a live log"],
    selectAll: [["Ctrl-A"], "Select all lines"],
  },
  Search: {
    search: [["/"], "Search"],
    nextMatch: [[".", "F3"], "Next match"],
    previousMatch: [[",", "Shift-F3"], "Previous match"],
    regex: [["r"], "Search by regex"],
    onlyMatches: [["o"], "Only matching lines"],
  },
  View: {
    problemList: [["p"], "List the problems"],
    timeMode: [["t"], "Switch the time column"],
    zero: [["z"], "Count time from this line"],
    wrap: [["w"], "Wrap long lines"],
    unfold: [["x"], "Unfold or fold JSON"],
    timeline: [["b"], "Show the timeline"],
    scheme: [["d"], "Dark or light"],
    help: [["?"], "List the keys"],
  },
  "Mark up and send": {
    comment: [["c"], "Comment"],
    annotate: [["a"], "Annotate"],
    newType: [["n"], "New type of annotation"],
    nameMarker: [["m"], "Name the marker"],
    undo: [["u", "Ctrl-Z"], "Undo"],
    redo: [["U", "Ctrl-Shift-Z"], "Redo"],
    noteList: [["l"], "List the notes"],
    markdown: [["y"], "Copy as Markdown"],
    save: [["Ctrl-S"], "Download the page with its notes"],
    escape: [["Esc"], "Close, or clear the selection"],
  },
} as const satisfies Record<string, Record<string, readonly [keys: readonly string[], what: string]>>;

type Groups = typeof KEY_GROUPS;
export type ActionName = { [Group in keyof Groups]: keyof Groups[Group] }[keyof Groups];

export const KEYS: Readonly<Record<ActionName, readonly [keys: readonly string[], what: string]>> = Object.assign(
  {},
  ...Object.values(KEY_GROUPS),
);

/** A key press, spelt as above. */
export function keyName(event: KeyboardEvent): string {
  const key = event.key === "Escape" ? "Esc" : event.key ?? "";
  // AltGr and Option type brackets on many keyboards, and AltGr may come as Ctrl and Alt.
  if (event.altKey && /^\w/.test(key)) return "";
  const shift = event.shiftKey ? "Shift-" : "";
  if (event.metaKey || event.ctrlKey && !event.altKey) {
    return `Ctrl-${shift}${key.length === 1 ? key.toUpperCase() : key}`;
  }
  return key.length === 1 ? key : shift + key;
}
