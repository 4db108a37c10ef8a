/** A failure that the user can mend. Commands print it as one or two lines and exit with 2. */
export class UserError extends Error {
  override readonly name: string = "UserError";
  /** The next thing to try. */
  readonly hint: string | undefined;

  constructor(cause: string, hint?: string) {
    super(cause);
    this.hint = hint;
  }
}

const SYSTEM_CAUSES: Readonly<Record<string, readonly [cause: string, hint?: string]>> = {
  ENOENT: ["no such file or folder", "Check the name."],
  EISDIR: ["it is a folder", "Name a file in it."],
  EACCES: ["permission denied", "Check its owner and mode with ls -l."],
  ENOSPC: ["no space left on the device", "The output is incomplete. Make room, or write somewhere else."],
};

/** Words a failed system call for the user: `action` is like "cannot read boot.log". */
export function systemError(action: string, error: unknown): UserError {
  if (error instanceof UserError) return error;
  const { code, message, name } = error as { code?: string; message?: string; name?: string };
  if (name === "NotCapable") {
    return new UserError(`${action}: this command may not open it`, "Redirect it instead, with < or >.");
  }
  const [cause, hint] = SYSTEM_CAUSES[code ?? ""] ?? [String(message).replace(/ \(os error \d+\).*/s, "")];
  return new UserError(`${action}: ${cause}`, hint);
}
