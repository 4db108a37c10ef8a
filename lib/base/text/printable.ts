/** Makes a file name, a header or a message safe to show: no character of it can drive a terminal. */
export function printable(text: string): string {
  return text.replace(/[\0-\x08\n-\x1f\x7f-\x9f]/g, "?");
}
