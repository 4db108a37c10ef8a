function describeError(error: Error): object {
  const { name, message, stack, cause } = error;
  return { ...error, name, message, stack, cause };
}

/** A copy of any value that JSON can hold. A logger must not throw because of what it was asked to log. */
export function plainJson(value: unknown): unknown {
  // Each object that is being written, and the stand-in that is written for it.
  const path: (readonly [original: unknown, written: unknown])[] = [];
  function replace(this: unknown, _key: string, item: unknown): unknown {
    if (typeof item === "bigint") return item.toString();
    if (typeof item !== "object" || item === null) return item;
    while (path.length > 0 && path.at(-1)![1] !== this) path.pop();
    if (path.some(([original]) => original === item)) return "[circular]";
    const written = item instanceof Error
      ? describeError(item)
      : item instanceof Map
      ? Object.fromEntries(item)
      : item instanceof Set
      ? [...item]
      : item;
    path.push([item, written]);
    return written;
  }
  try {
    const json = JSON.stringify(value, replace);
    return json === undefined ? undefined : JSON.parse(json);
  } catch (error) {
    return `[not JSON: ${error}]`;
  }
}
