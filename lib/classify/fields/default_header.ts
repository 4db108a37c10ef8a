/** The header of a field that has none: `event_id` gives `Event Id`. Works in a browser. */
export function defaultHeader(name: string): string {
  return name.replace(/_/g, " ").replace(/(?<=^| )[a-z]/g, (letter) => letter.toUpperCase());
}
