/** The browser's local storage, which may be forbidden or full. */

export function recall(key: string): string | undefined {
  try {
    return localStorage.getItem(`l2h:${key}`) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Keeps a value, or forgets it. False if the browser will not. */
export function remember(key: string, value: string | undefined): boolean {
  try {
    if (value === undefined) localStorage.removeItem(`l2h:${key}`);
    else localStorage.setItem(`l2h:${key}`, value);
    return true;
  } catch {
    return false;
  }
}
