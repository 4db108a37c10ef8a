/** Tells from its first bytes how a file is packed. Every command loads this, and a library only when it is needed. */
import { type Lookahead, lookAhead } from "../../base/bytes/lookahead.ts";

type Chunks = AsyncIterable<Uint8Array>;

/** An archive, read from its start: the name of a file, then its bytes, then the next name. */
export type Entries = AsyncGenerator<string | Uint8Array>;

/** A way to pack one file, or several, or one that l2h can only name. */
export type Packing =
  & { readonly name: string; readonly magic: readonly string[]; readonly at?: number }
  & (
    | { readonly decompressor: () => Promise<(chunks: Chunks) => Chunks> }
    | { readonly extractor: () => Promise<(chunks: Chunks) => Entries> }
    | { readonly command: string }
  );

const TAR_MAGIC_AT = 257;
const TAR_HEAD_BYTES = TAR_MAGIC_AT + 8;

/** In a magic, `?` stands for any byte. */
const PACKINGS: readonly Packing[] = [
  { name: "gzip", magic: ["\x1f\x8b\x08"], decompressor: async () => (await import("./gzip.ts")).gunzip },
  { name: "xz", magic: ["\xfd7zXZ\0"], decompressor: async () => (await import("./xz.ts")).unxz },
  {
    name: "zstd",
    // The second is the frame that pzstd puts first.
    magic: ["\x28\xb5\x2f\xfd", "P*M\x18"],
    decompressor: async () => (await import("./zstd.ts")).unzstd,
  },
  {
    name: "bzip2",
    magic: ["BZh?1AY&SY", "BZh?\x17rE8P\x90"],
    decompressor: async () => (await import("./bzip2.ts")).bunzip2,
  },
  { name: "zip", magic: ["PK\x03\x04", "PK\x05\x06"], extractor: async () => (await import("./zip.ts")).unzip },
  {
    name: "tar",
    magic: ["ustar\x0000", "ustar  \0"],
    at: TAR_MAGIC_AT,
    extractor: async () => (await import("./tar.ts")).untar,
  },
  { name: "lz4", magic: ["\x04\x22\x4d\x18"], command: "lz4cat" },
  { name: "lzip", magic: ["LZIP\x01"], command: "lzip -dc" },
  { name: "lzma", magic: ["\x5d\0\0??\xff\xff\xff\xff"], command: "xzcat" },
  { name: "compress", magic: ["\x1f\x9d\x90"], command: "zcat" },
  { name: "7-Zip", magic: ["7z\xbc\xaf\x27\x1c"], command: "7z x -so" },
  { name: "RAR", magic: ["Rar!\x1a\x07"], command: "unrar p" },
];

/** What lies beside logs in a folder or an archive: programs, boot images, databases, pictures and documents. */
const NO_LOGS: readonly (readonly [magic: string, at?: number])[] = [
  ["\x7fELF"],
  ["MZ?\0"],
  ["ARM\x64", 0x38],
  ["\x18\x28\x6f\x01", 0x24],
  ["HdrS", 0x202],
  ["\x27\x05\x19\x56"],
  ["\xd0\x0d\xfe\xed"],
  ["ANDROID!"],
  ["hsqs"],
  ["070701"],
  ["LPKSHHRH"],
  ["SQLite format 3\0"],
  ["\x89PNG"],
  ["\xff\xd8\xff"],
  ["GIF8?a"],
  ["%PDF-"],
];

/** Whether `head` agrees with the magic as far as it goes. */
function agrees(head: Uint8Array, magic: string, at: number): boolean {
  return head.subarray(at, at + magic.length).every((byte, i) => magic[i] === "?" || magic.charCodeAt(i) === byte);
}

function holds(head: Uint8Array, magic: string, at = 0): boolean {
  return head.length >= at + magic.length && agrees(head, magic, at);
}

/** A live line must not wait, so only a start that could be a magic needs a longer look. */
function isEnough(head: Uint8Array, mayBeLive: boolean): boolean {
  if (head.length >= TAR_HEAD_BYTES) return true;
  const mayBeTar = !head.includes(0x0a) && (!mayBeLive || head[0] !== 0 && head.includes(0));
  return !mayBeTar &&
    !PACKINGS.some(({ magic, at }) => !at && magic.some((one) => head.length < one.length && agrees(head, one, 0)));
}

/** How a stream is packed, if it is, and the whole stream again. */
export async function detectPacking(source: Chunks, mayBeLive: boolean): Promise<Lookahead & { packing?: Packing }> {
  const start = await lookAhead(source, (head) => isEnough(head, mayBeLive));
  return { ...start, packing: PACKINGS.find(({ magic, at }) => magic.some((one) => holds(start.head, one, at))) };
}

/** Whether a file is of a kind that holds no log. Noise from a wrong baud rate is a log, so no guess is made. */
export function isNoLog(head: Uint8Array): boolean {
  return NO_LOGS.some(([magic, at]) => holds(head, magic, at));
}
