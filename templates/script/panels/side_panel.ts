import { button, type Child, element } from "../element.ts";
import { icon } from "./controls.ts";

interface PanelParts {
  readonly title: string;
  readonly look: string;
  readonly onClose: () => void;
  /** What stands between the title and the button that closes it. */
  readonly tools?: readonly Child[];
}

/** The frame of a list that opens beside the log, or on a narrow screen under it. */
export function sidePanel({ title, look, onClose, tools = [] }: PanelParts, ...content: readonly Child[]): HTMLElement {
  const close = button({ "aria-label": `Close the ${title.toLowerCase()}`, title: "Close" }, onClose, icon("close"));
  const head = element("div", "list-head", element("h2", {}, title), ...tools, close);
  return element("section", { class: `panel ${look}`, "aria-label": title }, head, ...content);
}
