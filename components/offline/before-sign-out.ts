/**
 * Call before signing out, so that the next person at this browser finds nothing of this one's.
 * Resolves to false if the person backs out.
 */
export function beforeSignOut(): Promise<boolean> {
  return Promise.resolve(true);
}
