/** All that a line's raw form prints, also what is overwritten later, with the way back to its places in that form. */

/** `text.slice(start, end)` is to become `by`. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly by: string;
}

/** How a raw form spells what is no plain text. */
export interface Notation {
  readonly token: RegExp;
  /** What a token prints: nothing, one character, or a line end where the text after it does not go on from that before. */
  readonly prints: (token: string) => string;
}

/** What may stand in the middle of a value: a colour, the erasing that follows one, and a control that does nothing. */
const INERT = /[mK\0-\x06\x0e-\x1a\x1c-\x1f\x7f-\x9f\ufeff]$/;

/** A line for a terminal. */
export const TERMINAL: Notation = {
  token: /\x1b\[[0-?]*[ -/]*[@-~]?|\x1b[()#].|\x1b.?|[\0-\x08\n-\x1f\x7f-\x9f\ufeff]/g,
  prints: (token) => INERT.test(token) || token[1] === "(" ? "" : "\n",
};

/** A line that wraps its message in a JSON or YAML string. Each string is a text of its own. */
export const ENVELOPE: Notation = {
  token: /(?:\\u001b|\\e|\\x1b)\[[0-?]*[@-~]|\\u[0-9a-f]{4}|\\x[0-9a-f]{2}|\\.|"/gi,
  prints(token): string {
    if (token.includes("[")) return INERT.test(token) ? "" : "\n";
    if (token.length <= 2) return token === "\\t" ? "\t" : /^\\["\\/]$/.test(token) ? token[1] : "\n";
    const code = parseInt(token.slice(2), 16);
    return code < 0x20 ? "\n" : String.fromCharCode(code);
  },
};

export function printedText(raw: string, { token, prints }: Notation): string {
  return raw.replace(token, prints);
}

/** Makes edits of the printed text in the raw form. They are in order. A colour within an edit stays, after it. */
export function editRaw(raw: string, { token, prints }: Notation, edits: readonly Edit[]): string {
  let [result, printed, next] = ["", 0, 0];
  // Tokens are at the odd places.
  raw.split(new RegExp(`(${token.source})`, token.flags)).forEach((part, index) => {
    const characters = index % 2 === 0 ? part.split("") : [part];
    if (index % 2 === 1 && prints(part) === "") return void (result += part);
    for (const character of characters) {
      const edit = edits[next];
      result += edit === undefined || printed < edit.start ? character : printed === edit.start ? edit.by : "";
      if (++printed === edit?.end) next++;
    }
  });
  return result;
}

/** Makes edits, which are in order, in a plain text. */
export function editText(text: string, edits: readonly Edit[]): string {
  let [result, at] = ["", 0];
  for (const { start, end, by } of edits) [result, at] = [result + text.slice(at, start) + by, end];
  return result + text.slice(at);
}
