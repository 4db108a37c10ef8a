/** Builds elements. Strings only ever become text nodes and attribute values, so nothing from a log can be markup. */

export type Child = Node | string | false | undefined;
type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

/** An element. `true` makes an empty attribute, and `false` none. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: string | Attributes = {},
  ...children: readonly Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (typeof attributes === "string") made.className = attributes;
  else {
    for (const [name, value] of Object.entries(attributes)) {
      if (value !== undefined && value !== false) made.setAttribute(name, value === true ? "" : String(value));
    }
  }
  return fill(made, children);
}

/** Replaces the children of `parent`. */
export function fill<Parent extends Element>(parent: Parent, children: readonly Child[]): Parent {
  if (parent.firstChild !== null) parent.replaceChildren();
  for (const child of children) if (child) parent.append(child);
  return parent;
}

export function button(
  attributes: Attributes,
  onClick: (event: MouseEvent) => void,
  ...children: readonly Child[]
): HTMLButtonElement {
  const made = element("button", { type: "button", ...attributes }, ...children);
  made.addEventListener("click", onClick);
  return made;
}

/** Marks what the script adds to the document. A browser's "Save page" keeps it, and the next start removes it. */
export function generated<Made extends Element>(made: Made): Made {
  made.setAttribute("data-made", "");
  return made;
}
