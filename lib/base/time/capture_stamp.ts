const CLOCK = String.raw`\d\d:\d\d:\d\d(?:[.,]\d{1,9})?`;
const DATED = String.raw`\d{4}-\d\d-\d\d[ T]${CLOCK}(?:Z|[+-]\d\d:?\d\d)?`;

const CAPTURE_STAMP = new RegExp(`^(?:${
  [
    // tslog, docker logs -t, ts with a format, GitHub's job and step before it, and GitLab's stream after it
    String.raw`(?:[^\0-\x1f]{1,80}\t[^\0-\x1f]{1,80}\t)?${DATED} (?:\d\d[OE][ +])?`,
    // SecureCRT
    String.raw`\[\d{8}_${CLOCK}\]`,
    // minicom, Tera Term, tio, and grabserial with its second column
    String.raw`\[(?:${DATED}|${CLOCK})(?: \d+\.\d+){0,2}\] `,
    String.raw`(?:[\w-]{1,20} )?\[\d+\.\d{6} \d+\.\d{6}\] `,
    // The monitors of Arduino, PlatformIO and VS Code, and ts -s
    String.raw`${CLOCK}(?::\d{3})? (?:-?> )?`,
    // moreutils ts
    String.raw`[A-Z][a-z]{2} [ \d]\d ${CLOCK} `,
  ].join("|")
})`);

/** The length of the stamp that a capture tool put before the device's bytes, with its space; 0 if there is none. */
export function captureStampLength(line: string): number {
  return CAPTURE_STAMP.exec(line)?.[0].length ?? 0;
}
