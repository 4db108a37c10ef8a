/** What the system says of a path, or undefined if it says nothing. */
export function describePath(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch {
    return undefined;
  }
}

/** A key that all names of one regular file share. Anything else has none. */
export function fileIdentity(path: string): string | undefined {
  const info = describePath(path);
  return info?.isFile ? `${info.dev}:${info.ino}` : undefined;
}

/** The same for an open descriptor. It loads `node:fs`, which takes longer than starting Deno. */
export function descriptorIdentity(descriptor: number): string | undefined {
  try {
    const info = process.getBuiltinModule("node:fs").fstatSync(descriptor);
    return info.isFile() ? `${info.dev}:${info.ino}` : undefined;
  } catch {
    return undefined;
  }
}
