/** The key `why`, which `--explain` adds, in words. Works in a browser. */
export function describeWhy(why: unknown): string {
  if (typeof why !== "object" || why === null) return String(why);
  return Object.entries(why).map(([key, rule]) => `${key}: ${typeof rule === "string" ? rule : JSON.stringify(rule)}`)
    .join(", ");
}
