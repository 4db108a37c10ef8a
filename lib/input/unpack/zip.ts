import { Unzip, type UnzipFile, UnzipInflate, UnzipPassThrough } from "fflate";
import { lookAhead } from "../../base/bytes/lookahead.ts";
import { DEFLATE_STEP_BYTES } from "./gzip.ts";
import type { Entries } from "./packing.ts";
import { decodeInSteps } from "./push_decoder.ts";
import { UnreadablePacking } from "./unreadable_packing.ts";

const DEFLATE = 8;
/** Stored, bzip2, zstd and xz. A member in one of the last three is then unpacked like a file of that kind. */
const PASSED_METHODS = [0, 12, 93, 95];
const FLAGS_AT = 6;
const ENCRYPTED = 1;
/** "PK", 5, 6 begins the record that ends a zip. */
const END_MAGIC = 0x504b0506;

function readMember(file: UnzipFile, give: (entry: string | Uint8Array) => void): void {
  if (file.compression !== DEFLATE && !PASSED_METHODS.includes(file.compression)) {
    throw new UnreadablePacking(`holds ${file.name} in zip method ${file.compression}, which l2h cannot read`);
  }
  const name = file.name.replaceAll("\\", "/");
  if (!name.endsWith("/")) give(name);
  file.ondata = (error, data) => {
    if (error) throw error;
    if (data.length > 0) give(data);
  };
  file.start();
}

/** The files of a zip, from their own headers, so that a pipe or a file that is cut off can be read too. */
export async function* unzip(source: AsyncIterable<Uint8Array>): Entries {
  const { head, chunks } = await lookAhead(source, (head) => head.length > FLAGS_AT);
  if (head[FLAGS_AT] & ENCRYPTED) throw new UnreadablePacking("is encrypted");
  let [lastFour, hasEnd] = [0, false];
  yield* decodeInSteps<string | Uint8Array>(chunks, DEFLATE_STEP_BYTES, (give) => {
    const archive = new Unzip((file) => {
      hasEnd = false;
      readMember(file, give);
    });
    archive.register(UnzipInflate);
    for (const compression of PASSED_METHODS) {
      archive.register(Object.assign(class extends UnzipPassThrough {}, { compression }));
    }
    return {
      push(bytes: Uint8Array, isLast: boolean): void {
        archive.push(bytes, isLast);
        for (const byte of bytes) if ((lastFour = lastFour << 8 | byte) === END_MAGIC) hasEnd = true;
      },
    };
  });
  // The library does not miss the members after a cut that falls between two.
  if (!hasEnd) throw new Error("cut off");
}
