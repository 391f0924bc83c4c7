/** What this browser remembers. Storage can be blocked or full, and then a preference lasts for the page alone. */
export function readPreference(key: string): string | undefined {
  try {
    return localStorage.getItem(key) ?? undefined;
  } catch {
    return undefined;
  }
}

export function writePreference(key: string, value: string): void {
  try {
    localStorage.setItem(key, value);
  } catch {
    // See above.
  }
}

/** Before a project's id, the key of its text in the playground. */
export const QUERY_PREFIX = "crowfoot.query.";

export function forgetPreferences(prefix: string): void {
  try {
    for (const key of Object.keys(localStorage)) if (key.startsWith(prefix)) localStorage.removeItem(key);
  } catch {
    // See above.
  }
}
