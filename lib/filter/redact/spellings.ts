/** The ways in which one value is printed. */

/** The twelve digits of a MAC address, however it is spelt; anything else as it is. */
export function macDigits(text: string): string {
  const groups = text.toLowerCase().replaceAll("0x", "").split(/%3a|[^0-9a-f]+/);
  const width = groups.length >= 6 ? 2 : text.includes(":") ? 4 : 0;
  const digits = groups.map((group) => group.padStart(width, "0")).join("");
  if (digits.length !== 16 || digits.slice(6, 10) !== "fffe") return digits;
  // Eight bytes are made of the six with ff:fe in their middle. An IPv6 address also turns one bit over.
  const first = parseInt(digits.slice(0, 2), 16) ^ (groups.length === 4 ? 2 : 0);
  return first.toString(16).padStart(2, "0") + digits.slice(2, 6) + digits.slice(10);
}

/** The spellings that no rule could tell from other numbers, or from part of a longer row of bytes. */
export function macSpellings(digits: string): string[] {
  const bytes = digits.match(/../g) ?? [];
  return [
    ...["", ":", "-", "_", " ", ".", "%3a", " 0x", ", 0x", ",0x"].map((separator) => bytes.join(separator)),
    `${digits.slice(0, 6)}-${digits.slice(6)}`,
    `${digits.slice(0, 6)}fffe${digits.slice(6)}`,
    // Bluetooth sends an address backwards.
    bytes.toReversed().join(":"),
  ];
}

function unescaped(text: string): string {
  try {
    return text.includes("\\") ? JSON.parse(`"${text}"`) : decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** A text as it is, within a JSON string and within a URL. It may have been found in any of the three. */
export function textSpellings(text: string): string[] {
  const plain = unescaped(text).toWellFormed();
  const inUrl = encodeURIComponent(plain);
  return [...new Set([text, plain, JSON.stringify(plain).slice(1, -1), inUrl, inUrl.replaceAll("%20", "+")])];
}
