import { element } from "../element.ts";
import { KEY_GROUPS } from "../keys.ts";
import { openDialog } from "./dialog.ts";

const BY_MOUSE =
  "Click a line number to select the line; Shift-click or drag for more. Click a time to count from it. " +
  "Double-click in the legend to show one kind alone.";

/** Opens the list of keys. */
export function showKeys(): void {
  const groups = Object.entries(KEY_GROUPS).map(([name, group]) => {
    const entries = Object.values<readonly [readonly string[], string]>(group).flatMap(([keys, what]) => [
      element("dt", {}, ...keys.map((key) => element("kbd", {}, key))),
      element("dd", {}, what),
    ]);
    return element("div", {}, element("h3", {}, name), element("dl", {}, ...entries));
  });
  const close = openDialog({
    title: "Keys",
    look: "wide",
    content: [
      element("div", { class: "key-list", tabindex: -1, autofocus: true }, ...groups),
      element("p", "hint", BY_MOUSE),
    ],
    onKey: (key) => key === "?" && (close(), true),
  });
}
