/** An archive is sound, but uses something that l2h lacks. The message goes on from the archive's name. */
export class UnreadablePacking extends Error {}
